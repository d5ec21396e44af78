// Users' text stays text in every format that we write.
#pragma once

#include <string>
#include <string_view>

namespace fairgrid {

/// Control characters become blanks. All but csv_text start from this.
std::string one_line(std::string_view text);

std::string html_text(std::string_view text);
std::string latex_text(std::string_view text);
std::string markdown_text(std::string_view text);

/// One cell. Text that a spreadsheet would take for a formula gains a leading apostrophe.
std::string csv_text(std::string_view text);

/// Quotes a word for a shell, if it needs that.
std::string shell_word(std::string_view word);

/// In single quotes, within which gnuplot substitutes nothing.
std::string gnuplot_string(std::string_view text);

}  // namespace fairgrid
