// What the readers of balance share.
#pragma once

#include <map>

#include "algorithms/balance/instance.hpp"
#include "io/table/table.hpp"

namespace fairgrid::balance {

/// Amounts for the machines, as the user gave them: none, one for all, or one for each.
struct GivenAmounts {
  /// Stands for a machine without such a limit.
  static constexpr Decimal unlimited{-1, 0};

  std::vector<Decimal> values;
  AmountKind kind = AmountKind::plain;
};

/// What `--machines` says.
struct GivenMachines {
  std::optional<int> count;
  std::vector<std::string> names;
  /// By the heading of their column in a table of machines, in lower case, with `_` for blanks.
  std::map<std::string, GivenAmounts> columns;
};

GivenMachines given_machines(const TextFile& file, const Settings& options);
/// Whether the key is that of a speed, an initial load, or a limit on the load or the jobs.
bool is_machine_column(std::string_view key);
/// Takes out the machines' limits on the resource with this heading, if they have any.
std::optional<GivenAmounts> take_column(GivenMachines& machines, std::string_view heading);

struct GivenResource {
  std::string name;
  ScaledAmounts needs;
  GivenAmounts capacity;
};

/// An instance whose amounts are not yet in whole units, with the file's names for its parts.
struct Draft {
  Instance instance;
  GivenMachines machines;
  ScaledAmounts sizes;
  std::vector<GivenResource> resources;
  std::string source;
  std::vector<std::string> job_names;
  /// For jobs whose machine is gone, its name.
  std::map<int, std::string> gone_from;
};

/// One amount in an option, such as 1000, 90m or 4GiB.
GivenAmounts given_amount(std::string_view text, std::string_view option);

/// Applies the options, and makes the amounts whole.
LoadedInstance completed(Draft draft, const TextFile& file, const Settings& options);

LoadedInstance read_json(const TextFile& file, const Settings& options);
LoadedInstance read_table(const TextFile& file, const Settings& options);
std::string to_json(const Instance& instance);

/// How a file writes one kind of amount.
struct Notation {
  int decimals = 0;
  std::string style;
};

/// The file's own names and units. Any part may be missing.
struct Wording {
  std::vector<std::string> jobs;
  std::vector<std::string> machines;
  std::map<int, std::string> gone_from;
  Notation sizes;
  std::vector<Notation> resources;
};

ScheduleView view_in(const Wording& wording, const Instance& instance, SolutionView machine_of);
std::vector<std::string> rule_texts_in(const Wording& wording, const Instance& instance,
                                       std::span<const int> rules);

}  // namespace fairgrid::balance
