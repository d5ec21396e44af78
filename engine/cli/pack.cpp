#include <fmt/format.h>

#include "engine/cli/commands.hpp"
#include "engine/pack/artifact.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

int pack_command(const PackOptions& options) {
  constexpr std::size_t most_shown = 10;
  const std::vector<PackedStudy> studies = pack_artifact(
      {options.files, options.output, options.job_folder, parse_byte_count(options.largest_file)});
  for (const PackedStudy& study : studies) {
    for (std::size_t place = 0; place < std::min(study.left_out.size(), most_shown); ++place)
      fmt::print("{}: left out {}\n", study.name, one_line(study.left_out[place]));
    if (study.left_out.size() > most_shown)
      fmt::print("{}: left out {} more, which README.md lists.\n", study.name,
                 study.left_out.size() - most_shown);
    for (const std::string& note : study.notes) fmt::print("{}: {}\n", study.name, one_line(note));
  }
  fmt::print("{}: {} packed, with README.md and reproduce.sh\n", options.output,
             count_text(std::ssize(studies), "results file"));
  return exit_status::done;
}

}  // namespace fairgrid
