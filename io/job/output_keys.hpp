// The keys that say how a command's output is read: `parse`, `parser`, `solution` and `logs`.
#pragma once

#include "io/job/program.hpp"
#include "io/job/toml_value.hpp"

namespace fairgrid {

using KeyFinder = std::function<std::optional<TomlValue>(const std::string& key)>;

/// Sets the entry's rules, and adds the metrics of its patterns. `placeholders` are the command's.
void read_output_rules(const KeyFinder& find, std::vector<std::string> placeholders, Entry& entry,
                       std::vector<std::string>& notes);

/// Fills the values of its parameters into the rules, and makes them part of its program.
void complete_output_rules(const Settings& values, Fingerprinter& fingerprinter, Entry& entry);

/// Throws InputError if they ask for what the job's problem does not have.
void suit_output_rules(const Job& job, OutputRules& rules);

}  // namespace fairgrid
