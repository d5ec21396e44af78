#pragma once

#include <any>
#include <functional>
#include <string>
#include <vector>

#include "algorithms/core/problem.hpp"
#include "io/text/text_file.hpp"

namespace fairgrid {

/// An instance from a user's file, with what it takes to show a schedule in the user's terms.
struct LoadedInstance {
  std::any instance;
  /// The file's own names, or empty where it gives none. Symbols count as jobs.
  std::vector<std::string> job_names;
  std::vector<std::string> machine_names;
  /// Amounts were multiplied by 10 to this power to make them whole.
  int decimals = 0;
  /// Things that the user should hear, such as how many jobs were left out.
  std::vector<std::string> notes;
};

/// What `solve` draws of a feasible solution.
struct ScheduleView {
  /// The objective in the user's words, as in "smallest load".
  std::string objective_name;
  /// A bar for each machine, or each symbol of a sequence. These and the objective are shown
  /// divided by LoadedInstance::decimals' power of ten.
  std::vector<double> loads;
  /// Optional words beside each bar, as in "9 of 10 used".
  std::vector<std::string> remarks;
  /// An optional line under the bars, as in "total benefit: 120".
  std::string footnote;
  /// The solution gives the symbol at each position, not the machine of each job.
  bool sequence = false;
};

/// How one problem's instances are read and written.
struct InstanceFormat {
  /// The problem's name.
  std::string name;
  /// `max_length` is `--max-length` under `solve`, and `max_length` beside `files` in a job.
  std::vector<Parameter> options;
  /// Tells the file's form from its content. An option with no default is unset unless given.
  std::function<LoadedInstance(const TextFile&, const Settings& options)> read;
  /// One line that reads back as an equal instance. It is also the content that keys a file.
  InstanceFunction<std::string> to_json;
  InstanceFunction<ScheduleView, SolutionView> view;
};

const std::vector<InstanceFormat>& instance_formats();

/// Throws InputError if the problem has no format.
const InstanceFormat& instance_format(std::string_view problem);

/// Reads an instance. Every InputError names the file.
LoadedInstance read_instance(std::string_view problem, const TextFile& file,
                             const Settings& options = {});

InstanceFormat machine_covering_format();
InstanceFormat semi_matching_format();
InstanceFormat fair_sequences_format();
InstanceFormat unrelated_machines_format();
InstanceFormat fair_allocation_format();

}  // namespace fairgrid
