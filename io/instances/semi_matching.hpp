// The forms in which a semi-matching instance is read. None of them validates it.
#pragma once

#include <utility>

#include "algorithms/semi_matching/instance.hpp"
#include "io/instances/forms.hpp"

namespace fairgrid::semi_matching {

/// An instance with the file's own names, where it has any.
struct NamedInstance {
  Instance instance;
  std::vector<std::string> job_names;
  std::vector<std::string> machine_names;
  /// The notes on the file of times.
  std::vector<std::string> notes;
  /// The form or the columns that were read.
  std::string source;
  std::string time_style;
};

/// A job and a machine.
using Edge = std::pair<int, int>;

/// Sorted and without repeats, so that equal graphs give equal instances. Every time is 1.
Instance instance_of_edges(int jobs, int machines, std::vector<Edge> edges);

/// The most jobs or machines that a file may declare without listing them, given its size.
std::int64_t most_declared(const TextFile& file);

/// The message for a job with no machine.
std::string unassignable(std::string_view job);

Instance read_json(const TextFile& file, bool skip_unassignable);
std::string to_json(const Instance& instance);

bool looks_like_matrix_market(const TextFile& file);
Instance read_matrix_market(const TextFile& file, bool skip_unassignable);

NamedInstance read_edge_table(const TextFile& file, const Settings& options);
/// Sets the times from the file that the option `machine_times` names.
void read_machine_times(const Settings& options, NamedInstance& named);

}  // namespace fairgrid::semi_matching
