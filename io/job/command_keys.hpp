// The keys of a block that runs a command.
#pragma once

#include "io/job/program.hpp"
#include "io/job/toml_value.hpp"

namespace fairgrid {

/// A list of words, of which the first is the program.
std::vector<std::string> read_words(const TomlValue& command);

/// The words for "FILE.py:NAME", with a placeholder for each of the `values` that it gets.
std::vector<std::string> read_function(const TomlValue& function, const Job& job,
                                       std::vector<std::string> values);

/// "lower" or "higher".
Better read_direction(const TomlValue& better);

/// A list of names, or a table that gives each its direction, and perhaps its unit.
std::vector<Metric> read_metrics(const TomlValue& metrics);

/// Adds a note on each placeholder in the words that is not among the known ones.
void note_unknown_placeholders(const TomlValue& command, const std::vector<std::string>& words,
                               const std::vector<std::string>& known,
                               std::vector<std::string>& notes);

/// The instances' columns are placeholders too, which is known only once they are read.
void drop_notes_on_known_placeholders(const Job& job, std::vector<std::string>& notes);

/// Adds the patterns of `watch` to a program, and takes out the files that it lists after a '!'.
void apply_watch(const TomlValue& watch, Fingerprinter& fingerprinter,
                 std::vector<ProgramPart>& program);

/// Reads an [[algorithms]] block with a command or a function. Returns its parameters: the other
/// keys, for which a command needs a placeholder. The values of a table of named settings are the
/// names. `tuned` are the placeholders that the block's key `tune` fills in.
std::vector<Axis> read_command(const TomlValue& block, const Job& job,
                               const std::vector<std::string>& tuned, Entry& entry,
                               std::vector<std::string>& notes);

/// Fills one value of each parameter into the entry, and takes its program's fingerprint.
void complete_command(const TomlValue& block, const Settings& point, Fingerprinter& fingerprinter,
                      Entry& entry);

}  // namespace fairgrid
