#pragma once

#include "io/job/program.hpp"

namespace fairgrid {

/// Tells what really ran, since an entry's files may have been edited after the job was planned.
class ProgramWatch {
 public:
  ProgramWatch(const std::string& directory, std::vector<ProgramPart> program)
      : fingerprinter_(directory), program_(std::move(program)), changes_(program_.size()) {}

  /// Call it before each run.
  void start() { stamps_before_ = stamps(); }
  /// As program_text gives it.
  std::string as_it_ran(bool instance_is_generated);

 private:
  [[nodiscard]] std::vector<std::uint64_t> stamps() const;

  Fingerprinter fingerprinter_;
  std::vector<ProgramPart> program_;
  /// For each part, how many runs have seen it change.
  std::vector<int> changes_;
  std::vector<std::uint64_t> stamps_before_;
};

/// The first words that the entry's command `version` prints on this host, on one line.
std::string version_of(const Entry& entry, const Job& job);

}  // namespace fairgrid
