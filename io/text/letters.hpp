#pragma once

#include <string>
#include <string_view>

namespace fairgrid {

/// Changes the letters of ASCII alone.
std::string lower_case(std::string_view text);

/// Without the blanks at both ends, the unbreakable and invisible ones of Unicode included.
std::string_view trimmed(std::string_view text);

}  // namespace fairgrid
