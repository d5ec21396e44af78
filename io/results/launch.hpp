#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace fairgrid {

/// The provenance of one start of `fairgrid run`. Dates are UTC, as in 2026-01-31T09:05:00Z.
struct Launch {
  std::string id;
  std::string version;
  std::string commit;
  std::string compiler;
  std::string flags;
  /// Every distinct model among the ranks, joined by "; ".
  std::string cpu_model;
  std::string slurm_job;
  std::string started;
  /// Empty if the launch was killed.
  std::string finished;
  std::int64_t ranks = 1;
  /// 1 if some host had too few cores for its ranks.
  std::int64_t oversubscribed = 0;
  /// How many runs it set out to do.
  std::int64_t runs = 0;
  /// The versions of Clp, Cbc, HDF5 and MPI. Empty before format 3.
  std::string libraries;

  bool operator==(const Launch&) const = default;
};

/// The stored names of its fields.
inline const std::vector<std::pair<std::string, std::string Launch::*>> launch_texts{
    {"id", &Launch::id},
    {"version", &Launch::version},
    {"commit", &Launch::commit},
    {"compiler", &Launch::compiler},
    {"flags", &Launch::flags},
    {"cpu_model", &Launch::cpu_model},
    {"slurm_job", &Launch::slurm_job},
    {"started", &Launch::started},
    {"finished", &Launch::finished},
    {"libraries", &Launch::libraries}};
inline const std::vector<std::pair<std::string, std::int64_t Launch::*>> launch_numbers{
    {"ranks", &Launch::ranks},
    {"oversubscribed", &Launch::oversubscribed},
    {"runs", &Launch::runs}};

}  // namespace fairgrid
