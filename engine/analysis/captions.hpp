// The words that say what a table's figures are.
#pragma once

#include "engine/analysis/metrics.hpp"

namespace fairgrid {

/// Over the instances: the table's own, or else a count's sum and any other figure's mean.
std::string statistic_of(const TableSpec& table, const TableMetric& metric);

/// "10 seeds", or "seeds" if these entries differ in that. Empty if none has more than one.
std::string seeds_text(const Job& job, std::span<const std::size_t> entries);

/// What is taken over the instances, and what over the seeds. With `has_units`, times show theirs.
std::string table_caption(const Job& job, const std::vector<TableSpec>& measures,
                          const std::string& seeds, bool is_by_instance, bool has_units);

/// Words that tell it from other tables, and that stay when the job gains seeds or instances.
std::string table_subject(const TableSpec& table);

/// For each, as much as tells it from the others.
std::vector<std::string> measure_headings(const Job& job, const std::vector<TableSpec>& measures,
                                          bool has_units);

}  // namespace fairgrid
