// One archive from which a reviewer can verify the rows, make the reports, and run the jobs again.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace fairgrid {

/// One results file in the archive. Its paths are from the archive's folder.
struct PackedStudy {
  /// Of the results file, without its ending.
  std::string name;
  std::string job_file;
  std::string problem;
  /// Why `verify` cannot check all of its rows; empty if it can.
  std::string unverifiable;
  /// Each is a sentence.
  std::vector<std::string> left_out;
  std::vector<std::string> notes;
  std::vector<std::string> versions;
};

struct PackRequest {
  std::vector<std::string> results;
  std::filesystem::path output;
  std::optional<std::string> job_folder;
  std::int64_t largest_file_bytes = 0;
};

/// Throws InputError or StorageError, and then leaves any earlier archive as it was.
std::vector<PackedStudy> pack_artifact(const PackRequest& request);

std::string artifact_readme(const std::string& title, const std::vector<PackedStudy>& studies);
std::string reproduce_script(const std::vector<PackedStudy>& studies);

}  // namespace fairgrid
