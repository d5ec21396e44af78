// nlohmann's parser behind a flat tree that remembers where each value stands, so that a message
// can give the line, and an instance of millions of numbers takes 16 bytes for each.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_file.hpp"

namespace fairgrid {

inline constexpr std::size_t deepest_json = 32;

class JsonDocument;

/// A view of one value. `what` names it in a message, as in "a size". Every fault is an
/// InputError with the file and line.
class JsonValue {
 public:
  enum class Kind : std::uint8_t { null, flag, integer, real, text, array, object };

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] bool is_null() const { return kind() == Kind::null; }
  [[nodiscard]] bool is_array() const { return kind() == Kind::array; }

  [[nodiscard]] bool is_object() const { return kind() == Kind::object; }
  /// A byte of the file on the line where the value starts.
  [[nodiscard]] std::size_t offset() const;

  [[nodiscard]] bool flag(std::string_view what) const;
  /// Takes 3.0 and 3e2 too.
  [[nodiscard]] std::int64_t integer(std::string_view what, std::int64_t lowest,
                                     std::int64_t highest) const;
  /// A hash or a seed.
  [[nodiscard]] std::uint64_t bits(std::string_view what) const;
  [[nodiscard]] double real(std::string_view what) const;
  [[nodiscard]] const std::string& text(std::string_view what) const;
  [[nodiscard]] std::vector<JsonValue> items(std::string_view what) const;

  [[nodiscard]] std::vector<std::pair<std::string, JsonValue>> members() const;
  [[nodiscard]] std::optional<JsonValue> find(std::string_view key) const;
  [[nodiscard]] JsonValue at(std::string_view key) const;
  /// Fails on a repeated key, and on any other key with the nearest of these.
  void allow_keys(const std::vector<std::string>& keys) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  friend class JsonDocument;
  JsonValue(const JsonDocument& document, std::size_t index)
      : document_(&document), index_(index) {}

  [[nodiscard]] std::vector<JsonValue> children() const;
  [[noreturn]] void fail_expecting(std::string_view what, std::string_view expected) const;

  const JsonDocument* document_;
  std::size_t index_;
};

/// Parses a file, which must outlive it.
class JsonDocument {
 public:
  explicit JsonDocument(const TextFile& file);

  [[nodiscard]] JsonValue root() const { return {*this, 0}; }

 private:
  friend class JsonValue;
  class Builder;

  /// Values in reading order; an object's keys and values alternate.
  struct Node {
    JsonValue::Kind kind;
    /// A whole number from 2^63 on, which counts as a real one but keeps its bits.
    bool is_unsigned;
    std::uint32_t offset;
    /// A number's bits, an index into the strings, or the index just past a container's contents.
    std::int64_t payload;
  };

  const TextFile& file_;
  std::vector<Node> nodes_;
  std::vector<std::string> strings_;
};

/// Whether the file is meant to be a JSON object or list, sound or not.
bool looks_like_json(const TextFile& file);

/// The text as a JSON string, quotes included.
std::string json_string(std::string_view text);

/// The shortest form that reads back exactly; null if there is no finite number.
std::string json_number(std::optional<double> number);

}  // namespace fairgrid
