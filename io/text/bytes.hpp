// The binary form of journal records and of messages between processes.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace fairgrid {

static_assert(std::endian::native == std::endian::little, "journals are little-endian");

struct MalformedBytes : std::runtime_error {
  MalformedBytes() : std::runtime_error("a record is malformed") {}
};

template <class Plain>
  requires std::is_trivially_copyable_v<Plain>
void put(std::string& bytes, const Plain& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// A count, then the elements of a string, a vector or a span.
template <class Range>
void put_counted(std::string& bytes, const Range& range) {
  put(bytes, static_cast<std::uint32_t>(range.size()));
  if (range.empty()) return;
  bytes.append(reinterpret_cast<const char*>(range.data()), range.size() * sizeof range[0]);
}

/// Throws MalformedBytes rather than read past the end.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  [[nodiscard]] std::string_view rest() const { return rest_; }

  std::string_view bytes(std::size_t count) {
    if (count > rest_.size()) throw MalformedBytes();
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  template <class Plain>
  Plain take() {
    Plain value;
    std::memcpy(&value, bytes(sizeof value).data(), sizeof value);
    return value;
  }

  std::string_view counted_text() { return bytes(take<std::uint32_t>()); }

  template <class Plain>
  void counted_into(std::vector<Plain>& values) {
    const std::string_view source = bytes(take<std::uint32_t>() * sizeof(Plain));
    values.resize(source.size() / sizeof(Plain));
    if (!source.empty()) std::memcpy(values.data(), source.data(), source.size());
  }

 private:
  std::string_view rest_;
};

}  // namespace fairgrid
