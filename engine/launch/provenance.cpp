#include "engine/launch/provenance.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <fstream>
#include <set>

#include "algorithms/core/names.hpp"
#include "algorithms/linear/linear_model.hpp"
#include "build_info.hpp"
#include "engine/mpi/world.hpp"
#include "engine/process/own_cores.hpp"
#include "engine/process/signals.hpp"
#include "io/job/plan.hpp"
#include "io/results/hdf5.hpp"
#include "io/system/posix_file.hpp"
#include "io/table/amount.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

std::string cpu_model() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name"))
      return std::string(trimmed(line.erase(0, line.find(':') + 1)));
  }
  return "unknown";
}

}  // namespace

std::string version_text() { return fmt::format("{} (commit {})", build::version, build::commit); }

RankDescription describe_rank() { return {host_name(), cpu_model(), allowed_cores()}; }

Launch describe_launch(const std::vector<RankDescription>& ranks) {
  std::set<std::string_view> models;
  for (const RankDescription& rank : ranks) models.insert(rank.cpu_model);
  return {
      .id = hex_text(
          hash_of(fmt::format("{} {} {}", host_name(), ::getpid(), monotonic_nanoseconds()))),
      .version = build::version,
      .commit = build::commit,
      .compiler = build::compiler,
      .flags = build::flags,
      .cpu_model = join(models, "; "),
      .slurm_job = slurm_job_id(),
      .started = utc_now(),
      .ranks = std::ssize(ranks),
      .libraries = fmt::format("{}, {}, {}", linear_libraries(), hdf5::library(), mpi_library())};
}

std::string slurm_job_id() {
  const char* id = std::getenv("SLURM_JOB_ID");
  return id == nullptr ? "" : id;
}

std::string utc_now() {
  return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)));
}

double seconds_since_utc(const std::string& date) {
  std::tm parts{};
  if (strptime(date.c_str(), "%Y-%m-%dT%H:%M:%SZ", &parts) == nullptr) return 0;
  return std::difftime(std::time(nullptr), timegm(&parts));
}

}  // namespace fairgrid
