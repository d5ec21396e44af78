#include "io/text/json_output.hpp"

#include <cmath>

namespace fairgrid {

Json json_figure(std::optional<double> number) {
  if (!number || !std::isfinite(*number)) return nullptr;
  if (*number != std::floor(*number) || std::abs(*number) >= 0x1p63) return *number;
  return static_cast<std::int64_t>(*number);
}

std::string json_line(const Json& value) {
  // Only the indented form has those blanks. Its line breaks all stand outside the strings.
  std::string line;
  for (const char letter : value.dump(0, ' ', false, Json::error_handler_t::replace)) {
    if (letter != '\n') line += letter;
    if (letter == '\n' && line.back() == ',') line += ' ';
  }
  return line;
}

}  // namespace fairgrid
