// The forms in which a fair-allocation instance arrives.
#pragma once

#include "algorithms/fair_allocation/instance.hpp"
#include "io/instances/forms.hpp"
#include "io/table/table.hpp"

namespace fairgrid::fair_allocation {

struct NamedInstance {
  Instance instance;
  std::vector<std::string> job_names;
  std::vector<std::string> machine_names;
  /// The notes on the file of capacities.
  std::vector<std::string> notes;
  /// The form or the columns that were read.
  std::string source;
  AmountUnits workload_units;
  std::string benefit_style;
};

/// A row for each job: its name, its workload, and one benefit or one for each machine. The
/// capacities stay empty.
NamedInstance read_job_table(const TextFile& file, const Settings& options);

/// Applies the option `capacities`: a list of numbers or of NAME=NUMBER, or a file with a row for
/// each machine.
void read_capacities(const Settings& options, NamedInstance& named);

}  // namespace fairgrid::fair_allocation
