// The fingerprint of what runs for an entry, by which a row is later known to be stale.
#pragma once

#include <filesystem>
#include <map>

#include "io/job/job.hpp"

namespace fairgrid {

/// The value of a part whose file is not there.
inline constexpr std::string_view absent_part = "missing";
inline constexpr std::string_view exit_codes_part = "exit_codes";
inline constexpr std::string_view tolerance_part = "the problem's tolerance";

inline constexpr std::string_view reading_part = "parse, parser or metrics";
inline constexpr std::string_view solution_file_part = "the solution's file";
/// A row has it, and no job: what the command of `version` printed where the row was made.
inline constexpr std::string_view version_part = "the version";

/// The value of `reading_part`.
std::string reading_value(const OutputRules& rules, std::vector<std::string> metrics);

/// A word whole, after its '=' as in "--config=my file", and in the pieces that a shell would see.
std::vector<std::string> possible_names(const std::string& word);

/// Finds and hashes the files of programs. Each file is read once.
class Fingerprinter {
 public:
  explicit Fingerprinter(std::filesystem::path job_folder) : folder_(std::move(job_folder)) {}

  /// The executable, and every file that these words name, alone or within a shell's line.
  std::vector<ProgramPart> named_by(const std::vector<std::string>& words);
  /// All files under a pattern or a folder, as one part. Its value is absent if there are none.
  ProgramPart watched(const std::string& pattern);
  /// This program's own executable, and those of its libraries that are not the system's.
  std::vector<ProgramPart> own_executable();

  /// Hashes the part again, unless its file has the same stamp as before.
  void refresh(ProgramPart& part);
  /// Changes whenever the file is written; 0 if it is not there.
  [[nodiscard]] std::uint64_t stamp_of(const ProgramPart& part) const;

 private:
  ProgramPart file_part(std::string name, std::string path, ProgramPart::Kind kind);

  std::filesystem::path folder_;
  std::map<std::pair<std::string, std::uint64_t>, std::string> hashes_;
  std::map<std::string, std::string> pattern_hashes_;
};

/// As stored with a row: a line for each part, with its value, a tab and its name.
std::string program_text(const std::vector<ProgramPart>& parts);

/// The value that a stored text has for the part of this name.
std::optional<std::string_view> part_value(std::string_view program, std::string_view name);
void set_part_value(std::string& program, std::string_view name, const std::string& value);

}  // namespace fairgrid
