#pragma once

#include <nlohmann/json.hpp>
#include <optional>

namespace fairgrid {

/// Its keys keep their order.
using Json = nlohmann::ordered_json;

/// Null if there is no finite number. A whole number is written without a fraction.
Json json_figure(std::optional<double> number);

/// On one line, with a blank after each colon and comma.
std::string json_line(const Json& value);

}  // namespace fairgrid
