// A user's file as text, whether it is text, compressed or a workbook.
#pragma once

#include <filesystem>

#include "algorithms/core/parameter.hpp"
#include "io/text/text_file.hpp"

namespace fairgrid {

/// Follows the options `encoding` and `sheet`. The bytes are unpacked already.
TextFile decode_input(const std::string& name, std::string bytes, const Settings& options = {});

TextFile read_input_file(const std::filesystem::path& path, const Settings& options);

/// The second file, which the option `name` gives. Its sheet is that of the option NAME_sheet, and
/// `encoding` applies unless the file is UTF-8.
TextFile read_side_file(const Settings& options, const std::string& name);

/// The option NAME_sheet.
Parameter side_sheet_option(const std::string& name);

}  // namespace fairgrid
