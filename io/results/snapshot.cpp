// Reads a running job by writing its rows so far into a temporary results file.
#include <cstdlib>

#include "io/results/contents.hpp"
#include "io/results/results_file.hpp"
#include "io/results/results_writer.hpp"

namespace fairgrid {
namespace {

class SnapshotFolder {
 public:
  SnapshotFolder() {
    std::string name = std::filesystem::temp_directory_path() / "fairgrid-snapshot-XXXXXX";
    if (::mkdtemp(name.data()) == nullptr) fail_storage("create", name);
    path_ = name;
  }
  SnapshotFolder(const SnapshotFolder&) = delete;
  SnapshotFolder& operator=(const SnapshotFolder&) = delete;
  ~SnapshotFolder() {
    std::error_code ignored;
    remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace

ResultsFile ResultsFile::with_journal(const std::filesystem::path& output) {
  if (std::error_code unreadable; !exists(journal_path(output), unreadable))
    return ResultsFile(output);
  const SnapshotFolder folder;
  Contents contents{.outcomes = OutcomeStore(folder.path())};
  const auto journal =
      contents.add_output(output, [&](const Outcome& outcome) { contents.outcomes.put(outcome); });
  // If the launch has ended meanwhile, its rows are in the file by now.
  if (!journal || contents.jobs.empty()) return ResultsFile(output);
  const std::filesystem::path snapshot = folder.path() / "snapshot.h5";
  write_results(snapshot, std::move(contents.jobs), contents.launches, contents.outcomes);
  // An open file outlasts its name.
  ResultsFile file(snapshot);
  file.path_ = output;
  return file;
}

}  // namespace fairgrid
