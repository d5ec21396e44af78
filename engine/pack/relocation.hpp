// Takes the paths of this machine out of a job and its rows.
#pragma once

#include "io/results/results_file.hpp"

namespace fairgrid {

class Relocation {
 public:
  /// The job's directory must be where its files are now.
  explicit Relocation(const Job& job);

  /// With each absolute path that the job names as one from the job's folder. A system's program
  /// is left to the PATH.
  [[nodiscard]] std::string moved(std::string_view text) const;
  /// The job as it lies in this folder of an archive.
  [[nodiscard]] Job moved(const Job& job, const std::string& folder) const;

  /// Writes the file's current rows as those of the moved job. Returns how many got another key,
  /// since their command has changed.
  std::int64_t rewrite(const ResultsFile& file, const Job& moved_job,
                       const std::filesystem::path& target) const;

 private:
  void add_folder(const std::string& folder);
  [[nodiscard]] std::string in_job_folder(std::string_view text) const;
  /// For what a program printed. Of any other absolute path, only the last part stays.
  [[nodiscard]] std::string without_paths(std::string_view text) const;
  void clean(Outcome& row) const;

  std::string job_folder_;
  /// Each folder, and what takes its place. The longer of two comes first.
  std::map<std::string, std::string, std::greater<>> folders_;
};

}  // namespace fairgrid
