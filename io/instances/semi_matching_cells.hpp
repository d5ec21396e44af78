// The pairs of a job and a machine that a table's cells allow.
#pragma once

#include <functional>

#include "io/table/table.hpp"

namespace fairgrid::semi_matching {

/// Takes a row, a job and a machine. An empty name stands for none, and only makes the other known.
using PairVisitor = std::function<void(std::size_t, std::string_view, std::string_view)>;

/// Reads a matrix of marks, or a column of jobs beside one of machines, and says which it was.
std::string for_each_pair(const TextFile& file, const Table& table, const Settings& options,
                          const PairVisitor& visit);

Parameter machine_separator_option();

}  // namespace fairgrid::semi_matching
