// One-dimensional datasets under HDF5's shuffle and gzip filters. Shuffling stores byte b of every
// row together, so a chunk is kept in that form, and a column is read without touching the others.
// libdeflate packs the chunks, several times as fast as the zlib within HDF5.
#pragma once

#include <array>
#include <bit>
#include <memory>
#include <string>
#include <vector>

#include "io/results/hdf5.hpp"

struct libdeflate_compressor;
struct libdeflate_decompressor;

namespace fairgrid {

struct Field {
  enum class Kind { integer, real, text };
  std::string name;
  Kind kind = Kind::integer;
  std::size_t bytes = 8;
  std::size_t offset = 0;
};

/// The fields of a row, end to end. One field with no name makes a plain array.
struct RowLayout {
  std::vector<Field> fields;
  std::size_t bytes = 0;

  Field add(std::string name, Field::Kind kind, std::size_t field_bytes = 8);
  [[nodiscard]] const Field* find(std::string_view name) const;
  /// Throws hdf5::Error if there is none.
  [[nodiscard]] const Field& at(std::string_view name) const;
};

class Chunk {
 public:
  Chunk(std::size_t rows, std::size_t row_bytes) : rows_(rows), planes_(rows * row_bytes) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  std::vector<char>& planes() { return planes_; }

  /// The rest of the field must be zero already.
  void set_bytes(const Field& field, std::size_t row, std::string_view bytes) {
    char* plane = &planes_[field.offset * rows_ + row];
    const std::size_t stride = rows_;
    for (const char byte : bytes.substr(0, field.bytes))
      *std::exchange(plane, plane + stride) = byte;
  }

  [[nodiscard]] std::int64_t integer(const Field& field, std::size_t row) const {
    std::uint64_t bits = 0;
    for (std::size_t byte = 0; byte < field.bytes; ++byte) {
      bits |= std::uint64_t{static_cast<std::uint8_t>(at(field, row, byte))} << (8 * byte);
    }
    const auto unused = static_cast<int>(64 - 8 * field.bytes);
    return static_cast<std::int64_t>(bits << unused) >> unused;
  }

  [[nodiscard]] double real(const Field& field, std::size_t row) const {
    const std::int64_t bits = integer(field, row);
    return field.kind == Field::Kind::real ? std::bit_cast<double>(bits)
                                           : static_cast<double>(bits);
  }

  [[nodiscard]] std::string text(const Field& field, std::size_t row) const {
    std::string letters;
    while (letters.size() < field.bytes && at(field, row, letters.size()) != 0) {
      letters += at(field, row, letters.size());
    }
    return letters;
  }

  [[nodiscard]] bool same_as_row_before(const Field& field, std::size_t row) const {
    for (std::size_t byte = 0; row > 0 && byte < field.bytes; ++byte) {
      if (at(field, row, byte) != at(field, row - 1, byte)) return false;
    }
    return row > 0;
  }

  /// A key that was written as sixteen hexadecimal digits.
  [[nodiscard]] std::uint64_t key(const Field& field, std::size_t row) const {
    std::uint64_t bits = 0;
    for (std::size_t byte = 0; byte < field.bytes; ++byte) {
      const char digit = at(field, row, byte);
      bits = bits << 4 | ((digit & 15) + 9 * (digit >> 6 & 1));
    }
    return bits;
  }

 private:
  [[nodiscard]] char at(const Field& field, std::size_t row, std::size_t byte) const {
    return planes_[(field.offset + byte) * rows_ + row];
  }

  std::size_t rows_;
  std::vector<char> planes_;
};

class TableWriter {
 public:
  /// `most_rows` only keeps the chunks of a small table small.
  TableWriter(const hdf5::Handle& file, const char* name, const RowLayout& layout,
              std::size_t most_rows = SIZE_MAX);

  void set_text(const Field& field, std::string_view text) { chunk_.set_bytes(field, row_, text); }
  void set_integer(const Field& field, std::int64_t value) {
    const auto bytes = std::bit_cast<std::array<char, 8>>(value);
    set_text(field, {bytes.data(), bytes.size()});
  }
  void set_real(const Field& field, double value) {
    set_integer(field, std::bit_cast<std::int64_t>(value));
  }
  void set_key(const Field& field, std::uint64_t key);

  /// For a plain array of bytes.
  void append_bytes(std::string_view bytes);

  void end_row() {
    if (++row_ == chunk_.rows()) write_chunk();
  }
  [[nodiscard]] std::int64_t rows() const { return static_cast<std::int64_t>(written_ + row_); }
  void finish();

 private:
  void write_chunk();

  Chunk chunk_;
  hdf5::Handle dataset_;
  std::shared_ptr<libdeflate_compressor> compressor_;
  std::vector<char> packed_;
  std::size_t written_ = 0;
  std::size_t row_ = 0;
};

/// Also reads a table that another tool has stored in another way.
class TableReader {
 public:
  TableReader(const hdf5::Handle& file, const char* name);

  [[nodiscard]] const RowLayout& layout() const { return layout_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }

  /// For a plain array of bytes. Throws hdf5::Error for a part that it does not have.
  std::string bytes(std::size_t offset, std::size_t length);

  /// The chunk that holds a row, and the row's place in it.
  std::pair<const Chunk&, std::size_t> seek(std::size_t row) {
    if (row < first_row_ || row - first_row_ >= chunk_.rows()) load_chunk(row);
    return {chunk_, row - first_row_};
  }

 private:
  void load_chunk(std::size_t row);
  bool unpack_directly();
  void read_through_filters();

  hdf5::Handle dataset_;
  RowLayout layout_;
  std::size_t rows_ = 0;
  bool ours_ = false;
  Chunk chunk_{0, 0};
  std::size_t first_row_ = SIZE_MAX;
  std::shared_ptr<libdeflate_decompressor> decompressor_;
  std::vector<char> packed_;
};

}  // namespace fairgrid
