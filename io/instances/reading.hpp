#pragma once

#include <span>

#include "algorithms/core/problem.hpp"
#include "io/text/text_file.hpp"

namespace fairgrid {

/// The file as the problem's readers take it: unpacked, decoded, and a workbook's sheet as a table.
TextFile read_instance_file(const Problem& problem, const std::filesystem::path& path,
                            const Settings& options);

/// The same for one file. Several must be lists, and become one: see joined_lists, which changes
/// the options.
TextFile read_instance_files(const Problem& problem, const std::vector<std::string>& paths,
                             Settings& options);

/// Reads an instance in any of the problem's forms, unless one of the `others` claims the file.
/// Every InputError names the file.
LoadedInstance read_instance(const Problem& problem, const TextFile& file,
                             const Settings& options = {}, std::span<const Problem> others = {});

/// The instance as outside solvers get it, with a line end. Throws InputError if the problem has
/// no way to write it.
std::string instance_text(const Problem& problem, const std::any& instance);

}  // namespace fairgrid
