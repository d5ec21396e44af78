#include "io/text/json_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/json.hpp"

namespace fairgrid {

Json::Json(double number) : text_(json_number(number)) {
  if (text_.find_first_of(".en") == std::string::npos) text_ += ".0";
}

Json::Json(std::string_view text) : text_(json_string(text)) {}

Json Json::verbatim(std::string text) {
  Json json;
  json.text_ = std::move(text);
  return json;
}

void JsonObject::set(const std::string& key, Json value) {
  const auto known = std::ranges::find(members_, key, &Member::first);
  (known == members_.end() ? members_.emplace_back(key, Json()) : *known).second = std::move(value);
}

JsonObject::operator Json() const {
  std::string text = "{";
  for (const auto& [key, value] : members_)
    text.append(text.size() > 1 ? ", " : "").append(json_string(key)).append(": ") += value.text();
  return Json::verbatim(std::move(text += '}'));
}

Json json_figure(std::optional<double> number) {
  if (number && *number == std::floor(*number) && std::abs(*number) < 0x1p63)
    return static_cast<std::int64_t>(*number);
  return number;
}

}  // namespace fairgrid
