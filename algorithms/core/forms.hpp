// How a problem's instances are read and written, and how its solutions are shown.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/core/instance_function.hpp"
#include "algorithms/core/parameter.hpp"

namespace fairgrid {

/// The machine of each job, from 0; or the symbol at each position.
using Solution = std::vector<std::int32_t>;
using SolutionView = std::span<const std::int32_t>;

/// A solution's entry for a job that is left out.
inline constexpr std::int32_t no_machine = -1;

/// A user's file, decoded: UTF-8 with no byte-order mark, and every line ending a '\n'.
struct TextFile {
  std::string name;
  std::string text;
  /// What the readers had to assume, for the user to hear.
  mutable std::vector<std::string> notes;

  /// Adds to the notes as "line 3: assumption", unless it is there or they are many.
  void note(std::size_t line, std::string_view assumption) const;
  /// The notes, each after the file's name.
  [[nodiscard]] std::vector<std::string> named_notes() const;
  /// Throws InputError as "name:line: cause". Line 0 stands for the file as a whole.
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;
  /// The line, from 1, that holds this byte. Takes linear time, so ask only for a message.
  [[nodiscard]] std::size_t line_at(std::size_t offset) const;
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
  /// Optional. The bars' figures, where they are in other units than the objective.
  std::vector<std::string> load_texts;
  /// Further keys of the answer as JSON, each with its value as JSON text.
  std::vector<std::pair<std::string, std::string>> json;
};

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
  /// How the file wrote its amounts, so that they are shown alike. Empty for plain numbers.
  std::string amount_style;
  /// What was read, as in "14 jobs on 4 machines from the column 'Budget', 10745602 in all".
  std::string summary;
  /// Optional. In place of Forms::view, where the file's own units belong in the remarks too.
  InstanceFunction<ScheduleView, SolutionView> view;
  /// Optional. The rules of Problem::find_conflict, each as a sentence in the file's own names.
  InstanceFunction<std::vector<std::string>, std::span<const int>> rule_texts;
};

/// One way to write down an instance. Problems with the same instances may share it.
struct FileForm {
  /// Throws InputError. An option with no default is unset unless it was given.
  std::function<LoadedInstance(const TextFile&, const Settings& options)> read;
  /// Optional. Whether the file is meant to be in this form, sound or not. The default is yes.
  std::function<bool(const TextFile&, const Settings& options)> recognises;
  /// Optional. Whether it is in this form beyond doubt. A problem that reads spreadsheets then
  /// refuses the file, which it would otherwise take for a list of numbers.
  std::function<bool(const TextFile&)> claims;
};

/// Every part is optional.
struct Forms {
  /// A file is read by the first that recognises it.
  std::vector<FileForm> readers;
  /// `max_length` is `--max-length` under `solve`, and `max_length` beside `files` in a job.
  std::vector<Parameter> options;
  /// Text that reads back as an equal instance. Outside solvers get it, and it keys a file's runs.
  InstanceFunction<std::string> write;
  InstanceFunction<ScheduleView, SolutionView> view;
};

}  // namespace fairgrid
