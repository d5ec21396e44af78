// JSON that we write is put together as text, on one line.
#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fairgrid {

class Json {
 public:
  Json() = default;
  Json(bool flag) : text_(flag ? "true" : "false") {}
  Json(std::integral auto number) : text_(std::to_string(number)) {}
  /// Always with a fraction or an exponent; null unless it is finite.
  Json(double number);
  /// Bytes that are not UTF-8 are replaced.
  Json(std::string_view text);
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(const std::string& text) : Json(std::string_view(text)) {}
  template <class Held>
  Json(const std::optional<Held>& value) : Json(value ? Json(*value) : Json()) {}
  template <class Item>
  Json(const std::vector<Item>& items) : text_("[") {
    for (const Item& item : items) text_.append(text_.size() > 1 ? ", " : "") += Json(item).text_;
    text_ += ']';
  }

  /// Takes text that is JSON already.
  static Json verbatim(std::string text);
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_ = "null";
};

/// Its keys keep their order.
class JsonObject {
 public:
  using Member = std::pair<std::string, Json>;

  JsonObject(std::initializer_list<Member> members = {}) : members_(members) {}
  void set(const std::string& key, Json value);
  operator Json() const;
  /// With a line's end.
  [[nodiscard]] std::string line() const { return Json(*this).text() + '\n'; }

 private:
  std::vector<Member> members_;
};

/// Null if there is no finite number. A whole number is written without a fraction.
Json json_figure(std::optional<double> number);

}  // namespace fairgrid
