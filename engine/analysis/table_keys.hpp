#pragma once

#include "io/job/job.hpp"

namespace fairgrid {

/// Throws InputError, with the nearest valid name, if this key's value does not suit the job.
void validate_table_key(const Job& job, const TableSpec& table, std::string_view key);

}  // namespace fairgrid
