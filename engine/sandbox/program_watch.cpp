#include "engine/sandbox/program_watch.hpp"

namespace fairgrid {

std::vector<std::uint64_t> ProgramWatch::stamps() const {
  std::vector<std::uint64_t> all;
  all.reserve(program_.size());
  for (const ProgramPart& part : program_)
    all.push_back(part.is_file() ? fingerprinter_.stamp_of(part) : 0);
  return all;
}

/// A file that is no code and changes while the command runs is taken for its output, and so is one
/// that keeps doing that.
std::string ProgramWatch::as_it_ran(bool instance_is_generated) {
  const std::vector<std::uint64_t> stamps_after = stamps();
  std::vector<ProgramPart> parts;
  for (std::size_t index = 0; index < program_.size(); ++index) {
    ProgramPart& part = program_[index];
    if (part.generates && !instance_is_generated) continue;
    const bool changed = stamps_before_[index] != stamps_after[index];
    changes_[index] += changed ? 1 : 0;
    if (part.kind == ProgramPart::Kind::named && (changed || changes_[index] > 1)) continue;
    if (part.is_file() && part.stamp != stamps_after[index]) fingerprinter_.refresh(part);
    parts.push_back(part);
    if (changed) parts.back().value = "changed during the run";
  }
  return program_text(parts);
}

}  // namespace fairgrid
