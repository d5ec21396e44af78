#pragma once

#include <span>

#include "io/job/job.hpp"

namespace fairgrid {

/// Entries that differ only in some parameters. Set against those, they share a column or a curve.
struct Family {
  /// Their labels, with a star for what differs.
  std::string name;
  std::vector<std::size_t> entries;
};

/// An entry that has none of the parameters is a family of its own.
std::vector<Family> families_of(const Job& job, std::span<const std::size_t> entries,
                                const std::vector<std::string>& parameters);

}  // namespace fairgrid
