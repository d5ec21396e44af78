#include "io/text/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <nlohmann/json.hpp>

#include "algorithms/core/names.hpp"
#include "algorithms/core/utf8.hpp"

namespace fairgrid {
namespace {

/// Lets the builder see how far the parser has read.
struct WatchedCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  const char** last_read;

  reference operator*() const { return *at; }
  WatchedCursor& operator++() {
    *last_read = at++;
    return *this;
  }
  bool operator==(const WatchedCursor& other) const { return at == other.at; }
};

}  // namespace

class JsonDocument::Builder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  using Kind = JsonValue::Kind;

  explicit Builder(JsonDocument& document) : document_(document), last_read_(text().data()) {}

  void parse() {
    nlohmann::json::sax_parse(WatchedCursor{text().data(), &last_read_},
                              WatchedCursor{text().data() + text().size(), &last_read_}, this);
  }

  bool null() override { return add(Kind::null, 0); }
  bool boolean(bool value) override { return add(Kind::flag, value ? 1 : 0); }
  bool number_integer(std::int64_t value) override { return add(Kind::integer, value); }
  bool number_unsigned(std::uint64_t value) override {
    add(value <= INT64_MAX ? Kind::integer : Kind::real, static_cast<std::int64_t>(value));
    document_.nodes_.back().is_unsigned = value > INT64_MAX;
    return true;
  }
  bool number_float(double value, const std::string& /*typed*/) override {
    return add(Kind::real, std::bit_cast<std::int64_t>(value));
  }
  bool string(std::string& value) override {
    document_.strings_.push_back(value);
    return add(Kind::text, std::ssize(document_.strings_) - 1);
  }
  bool key(std::string& value) override { return string(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(Kind::array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& error) override {
    // The library's own message reads "[id] ... - cause; last read: ...".
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find("] ") + 2);
    if (const auto dash = cause.find(" - "); dash != cause.npos) cause.remove_prefix(dash + 3);
    const std::string_view near = utf8_part(text(), offset(), token.empty() ? 0 : 12);
    fail(fmt::format("invalid JSON near {}: {}", excerpt(near),
                     cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 100))));
  }

 private:
  [[nodiscard]] const std::string& text() const { return document_.file_.text; }
  [[nodiscard]] std::uint32_t offset() const { return last_read_ - text().data(); }

  [[noreturn]] void fail(std::string_view cause) const {
    document_.file_.fail(document_.file_.line_at(offset()), cause);
  }

  bool add(Kind kind, std::int64_t payload) {
    document_.nodes_.push_back({kind, false, offset(), payload});
    return true;
  }

  bool open(Kind kind) {
    if (open_.size() == deepest_json) fail(fmt::format("nested deeper than {}", deepest_json));
    open_.push_back(document_.nodes_.size());
    return add(kind, 0);
  }

  bool close() {
    document_.nodes_[open_.back()].payload = std::ssize(document_.nodes_);
    open_.pop_back();
    return true;
  }

  JsonDocument& document_;
  const char* last_read_;
  std::vector<std::size_t> open_;
};

JsonDocument::JsonDocument(const TextFile& file) : file_(file) { Builder(*this).parse(); }

JsonValue::Kind JsonValue::kind() const { return document_->nodes_[index_].kind; }

std::size_t JsonValue::offset() const { return document_->nodes_[index_].offset; }

void JsonValue::fail(std::string_view cause) const {
  document_->file_.fail(document_->file_.line_at(offset()), cause);
}

void JsonValue::fail_expecting(std::string_view what, std::string_view expected) const {
  const auto found = [&]() -> std::string {
    switch (kind()) {
      case Kind::null:
        return "null";
      case Kind::flag:
        return flag(what) ? "true" : "false";
      case Kind::integer:
        return std::to_string(document_->nodes_[index_].payload);
      case Kind::real:
        return json_number(real(what));
      case Kind::text:
        return "the text " + excerpt(text(what));
      default:
        return is_array() ? "a list" : "an object";
    }
  };
  fail(fmt::format("{} must be {}, not {}", what, expected, found()));
}

bool JsonValue::flag(std::string_view what) const {
  if (kind() != Kind::flag) fail_expecting(what, "true or false");
  return document_->nodes_[index_].payload != 0;
}

std::int64_t JsonValue::integer(std::string_view what, std::int64_t lowest,
                                std::int64_t highest) const {
  std::optional<std::int64_t> number;
  if (kind() == Kind::integer) number = document_->nodes_[index_].payload;
  if (kind() == Kind::real) {
    const double value = real(what);
    if (value == std::floor(value) && std::abs(value) < 0x1p53) number = std::llround(value);
  }
  if (!number || *number < lowest || *number > highest) {
    fail_expecting(what, fmt::format("a whole number from {} to {}", lowest, highest));
  }
  return *number;
}

std::uint64_t JsonValue::bits(std::string_view what) const {
  const JsonDocument::Node& node = document_->nodes_[index_];
  return node.is_unsigned ? node.payload : integer(what, 0, INT64_MAX);
}

double JsonValue::real(std::string_view what) const {
  const std::int64_t payload = document_->nodes_[index_].payload;
  if (kind() == Kind::integer) return static_cast<double>(payload);
  if (kind() != Kind::real) fail_expecting(what, "a number");
  if (document_->nodes_[index_].is_unsigned) return static_cast<double>(bits(what));
  return std::bit_cast<double>(payload);
}

const std::string& JsonValue::text(std::string_view what) const {
  if (kind() != Kind::text) fail_expecting(what, "text");
  return document_->strings_[document_->nodes_[index_].payload];
}

std::vector<JsonValue> JsonValue::children() const {
  const auto& nodes = document_->nodes_;
  std::vector<JsonValue> values;
  for (auto child = static_cast<std::int64_t>(index_) + 1; child < nodes[index_].payload;) {
    values.push_back(JsonValue(*document_, child));
    child = nodes[child].kind >= Kind::array ? nodes[child].payload : child + 1;
  }
  return values;
}

std::vector<JsonValue> JsonValue::items(std::string_view what) const {
  if (!is_array()) fail_expecting(what, "a list");
  return children();
}

std::vector<std::pair<std::string, JsonValue>> JsonValue::members() const {
  if (kind() != Kind::object) fail_expecting("this value", "an object with keys");
  const std::vector<JsonValue> values = children();
  std::vector<std::pair<std::string, JsonValue>> pairs;
  for (std::size_t key = 0; key < values.size(); key += 2) {
    pairs.emplace_back(values[key].text("a key"), values[key + 1]);
  }
  return pairs;
}

std::optional<JsonValue> JsonValue::find(std::string_view key) const {
  for (const auto& [name, value] : members()) {
    if (name == key) return value;
  }
  return std::nullopt;
}

JsonValue JsonValue::at(std::string_view key) const {
  if (const auto value = find(key)) return *value;
  fail(fmt::format("the key '{}' is missing", key));
}

void JsonValue::allow_keys(const std::vector<std::string>& keys) const {
  std::vector<bool> seen(keys.size());
  for (const auto& [name, value] : members()) {
    const auto key = std::ranges::find(keys, name);
    if (key == keys.end()) value.fail(unknown_name("key", name, keys));
    if (seen[key - keys.begin()]) value.fail(fmt::format("the key '{}' is given twice", name));
    seen[key - keys.begin()] = true;
  }
}

bool looks_like_json(const TextFile& file) {
  const std::size_t first = file.text.find_first_not_of(" \t\n");
  if (first == std::string::npos) return false;
  const char last = file.text[file.text.find_last_not_of(" \t\n")];
  if (file.text[first] == '{' || (file.text[first] == '[' && last == ']')) return true;
  // After a comment or a code fence, JSON's own complaint is clearer than a table's.
  const std::size_t brace = file.text.find("\n{");
  return brace != std::string::npos && (last == '}' || last == '`') &&
         file.text.find("\":", brace) != std::string::npos;
}

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (std::size_t length = 0; !text.empty();
       text.remove_prefix(std::max<std::size_t>(length, 1))) {
    length = utf8_length(text);
    if (const auto escape = std::string_view("\"\\\n\t\r").find(text[0]); escape != text.npos) {
      quoted += {'\\', "\"\\ntr"[escape]};
    } else if ((text[0] & 0xFF) < ' ') {
      quoted += fmt::format("\\u{:04x}", text[0] & 0xFF);
    } else {
      quoted += length == 0 ? "\uFFFD" : text.substr(0, length);
    }
  }
  return quoted += '"';
}

std::string json_number(std::optional<double> number) {
  return number && std::isfinite(*number) ? fmt::format("{}", *number) : "null";
}

}  // namespace fairgrid
