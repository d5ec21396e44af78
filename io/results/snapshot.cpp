// Reads a running job by writing its rows so far into a results file in memory.
#include "io/results/archive.hpp"
#include "io/results/contents.hpp"
#include "io/results/results_writer.hpp"

namespace fairgrid {

ResultsFile ResultsFile::with_journal(const std::filesystem::path& output, Detail detail) {
  if (!is_there(journal_path(output))) return ResultsFile(output);
  std::error_code no_such_folder;
  const auto temporary = std::filesystem::temp_directory_path(no_such_folder);
  Contents contents(no_such_folder ? folder_of(output) : temporary,
                    [&] { return stored_jobs(output).back(); });
  Outcome lean;
  const auto journal = contents.add_output(output, detail, [&](const Outcome& outcome) {
    lean = outcome;
    if (detail < Detail::everything) lean.log = {};
    if (detail < Detail::solutions) lean.solution.clear();
    if (detail < Detail::solutions) lean.solution_text.reset();
    contents.add(lean);
  });
  // If the launch has ended meanwhile, its rows are in the file by now.
  if (!journal || contents.jobs.empty()) return ResultsFile(output);
  hdf5::Handle file = hdf5::create_file_in_memory();
  write_results(file, std::move(contents.jobs), contents.launches, contents.outcomes,
                contents.trials);
  return {output, std::move(file)};
}

}  // namespace fairgrid
