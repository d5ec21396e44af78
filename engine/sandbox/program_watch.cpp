#include "engine/sandbox/program_watch.hpp"

#include <sstream>

#include "algorithms/core/names.hpp"
#include "algorithms/core/utf8.hpp"
#include "engine/process/command.hpp"
#include "io/text/json.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {

/// Further down, a banner may tell the time, which differs from rank to rank.
static std::string first_lines(const std::string& text) {
  constexpr std::size_t most_lines = 3;
  std::vector<std::string_view> lines = parts_between(text, '\n');
  std::erase(lines, "");
  lines.resize(std::min(lines.size(), most_lines));
  return join(lines, " ");
}

std::string version_of(const Entry& entry, const Job& job) {
  constexpr std::size_t longest_version = 200;
  struct : OutputReader {
    void read(std::string_view /*bytes*/, double /*seconds*/) override {}
    [[nodiscard]] bool has_answer() const override { return true; }
  } nobody;
  const CommandEnd end = run_supervised(
      {.words = entry.version, .directory = job.directory, .limits = {job.check_seconds}}, nobody);
  const std::string& printed = end.log.output.empty() ? end.log.errors : end.log.output;
  // Many programs print their version and then fail, so the status does not decide.
  const bool has_failed = end.wait_status != 0 && end.log.output.empty();
  const TextFile quoted{
      "", json_string(has_failed ? "unknown: its command " + end.describe() : printed)};
  std::istringstream words(first_lines(JsonDocument(quoted).root().text("")));
  std::string line;
  for (std::string word; words >> word;) line += (line.empty() ? "" : " ") + word;
  return line.empty() ? "unknown: its command printed nothing"
                      : std::string(utf8_part(line, 0, longest_version));
}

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
