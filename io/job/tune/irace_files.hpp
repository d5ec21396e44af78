// The files of irace: M. López-Ibáñez, J. Dubois-Lacoste, L. Pérez Cáceres, M. Birattari and
//   T. Stützle, "The irace package", Operations Research Perspectives 3, 2016.
#pragma once

#include "algorithms/core/forms.hpp"
#include "io/job/tune/dimension.hpp"

namespace fairgrid {

struct IraceParameters {
  std::vector<Dimension> dimensions;
  std::vector<std::string> forbidden;
};

/// Both throw InputError with the line.
IraceParameters read_irace_parameters(const TextFile& file);
/// A line of names, and a line for each setting, with NA for an inactive parameter.
std::vector<Settings> read_irace_settings(const TextFile& file);

/// Throws InputError if the range or the values are of no use.
void require_sound(const Dimension& dimension);

}  // namespace fairgrid
