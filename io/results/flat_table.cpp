#include "io/results/flat_table.hpp"

#include <hdf5.h>
#include <libdeflate.h>

#include <algorithm>

namespace fairgrid {
namespace {

using hdf5::checked;
using hdf5::Handle;

constexpr int gzip_level = 1;
constexpr std::size_t chunk_bytes = 500'000;

/// Odd, so that a row's bytes do not all fall into one cache set.
std::size_t rows_per_chunk(const RowLayout& layout, std::size_t most_rows) {
  return std::min(chunk_bytes / layout.bytes, most_rows) | 1;
}

Handle type_of(const Field& field) {
  if (field.kind == Field::Kind::text) return hdf5::text_type(field.bytes);
  if (field.kind == Field::Kind::real) return Handle(H5Tcopy(H5T_IEEE_F64LE));
  return Handle(H5Tcopy(field.bytes == 1   ? H5T_STD_I8LE
                        : field.bytes == 4 ? H5T_STD_I32LE
                                           : H5T_STD_I64LE));
}

Handle type_of(const RowLayout& layout) {
  if (layout.fields[0].name.empty()) return type_of(layout.fields[0]);
  Handle type(H5Tcreate(H5T_COMPOUND, layout.bytes));
  for (const Field& field : layout.fields) {
    checked(H5Tinsert(type, field.name.c_str(), field.offset, type_of(field)));
  }
  return type;
}

void add_stored_field(RowLayout& layout, std::string name, const Handle& type) {
  const std::size_t bytes = H5Tget_size(type);
  const H5T_class_t stored = H5Tget_class(type);
  if (stored == H5T_STRING && H5Tis_variable_str(type) == 0 && bytes < chunk_bytes) {
    layout.add(std::move(name), Field::Kind::text, bytes);
  } else if (stored == H5T_INTEGER) {
    layout.add(std::move(name), Field::Kind::integer, bytes == 1 || bytes == 4 ? bytes : 8);
  } else if (stored == H5T_FLOAT) {
    layout.add(std::move(name), Field::Kind::real);
  } else {
    throw hdf5::Error("the column '" + name + "' has an unknown type");
  }
}

RowLayout stored_layout(const Handle& type) {
  RowLayout layout;
  if (H5Tget_class(type) != H5T_COMPOUND) {
    add_stored_field(layout, "", type);
    return layout;
  }
  for (unsigned member = 0; member < checked(H5Tget_nmembers(type)); ++member) {
    const std::unique_ptr<char, herr_t (*)(void*)> name(H5Tget_member_name(type, member),
                                                        H5free_memory);
    add_stored_field(layout, name.get(), Handle(H5Tget_member_type(type, member)));
  }
  if (layout.fields.empty()) throw hdf5::Error("a table has no columns");
  return layout;
}

Handle create_dataset(const Handle& file, const char* name, const RowLayout& layout,
                      hsize_t chunk_rows) {
  const hsize_t none = 0;
  const hsize_t unlimited = H5S_UNLIMITED;
  const Handle space(H5Screate_simple(1, &none, &unlimited));
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_chunk(creation, 1, &chunk_rows));
  checked(H5Pset_shuffle(creation));
  checked(H5Pset_deflate(creation, gzip_level));
  return Handle(H5Dcreate2(file, name, type_of(layout), space, H5P_DEFAULT, creation, H5P_DEFAULT));
}

bool has_our_filters(const Handle& creation) {
  const auto filter = [&](unsigned index) {
    return H5Pget_filter2(creation, index, nullptr, nullptr, nullptr, 0, nullptr, nullptr);
  };
  return H5Pget_layout(creation) == H5D_CHUNKED && H5Pget_nfilters(creation) == 2 &&
         filter(0) == H5Z_FILTER_SHUFFLE && filter(1) == H5Z_FILTER_DEFLATE;
}

}  // namespace

Field RowLayout::add(std::string name, Field::Kind kind, std::size_t field_bytes) {
  fields.push_back({std::move(name), kind, std::max<std::size_t>(field_bytes, 1), bytes});
  bytes += fields.back().bytes;
  return fields.back();
}

const Field* RowLayout::find(std::string_view name) const {
  const auto field = std::ranges::find(fields, name, &Field::name);
  return field == fields.end() ? nullptr : &*field;
}

const Field& RowLayout::at(std::string_view name) const {
  const Field* field = find(name);
  if (field == nullptr) throw hdf5::Error("the column '" + std::string(name) + "' is missing");
  return *field;
}

TableWriter::TableWriter(const Handle& file, const char* name, const RowLayout& layout,
                         std::size_t most_rows)
    : chunk_(rows_per_chunk(layout, most_rows), layout.bytes),
      dataset_(create_dataset(file, name, layout, chunk_.rows())),
      compressor_(libdeflate_alloc_compressor(gzip_level), libdeflate_free_compressor),
      packed_(libdeflate_zlib_compress_bound(compressor_.get(), chunk_.planes().size())) {}

void TableWriter::set_key(const Field& field, std::uint64_t key) {
  std::array<char, 16> digits{};
  for (char& digit : digits) digit = "0123456789abcdef"[(key = std::rotl(key, 4)) & 15];
  set_text(field, {digits.data(), digits.size()});
}

void TableWriter::append_bytes(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t count = bytes.copy(&chunk_.planes()[row_], chunk_.rows() - row_);
    bytes.remove_prefix(count);
    row_ += count;
    if (row_ == chunk_.rows()) write_chunk();
  }
}

std::string TableReader::bytes(std::size_t offset, std::size_t length) {
  if (offset > rows_ || length > rows_ - offset)
    throw hdf5::Error("a log or a solution lies outside its text");
  std::string found;
  found.reserve(length);
  while (found.size() < length) {
    const std::size_t row = seek(offset + found.size()).second;
    found.append(&chunk_.planes()[row], std::min(length - found.size(), chunk_.rows() - row));
  }
  return found;
}

void TableWriter::write_chunk() {
  std::vector<char>& planes = chunk_.planes();
  const std::size_t bytes = libdeflate_zlib_compress(compressor_.get(), planes.data(),
                                                     planes.size(), packed_.data(), packed_.size());
  const hsize_t start = written_;
  const hsize_t end = written_ += std::exchange(row_, 0);
  checked(H5Dset_extent(dataset_, &end));
  checked(H5Dwrite_chunk(dataset_, H5P_DEFAULT, 0, &start, bytes, packed_.data()));
  std::ranges::fill(planes, 0);
}

void TableWriter::finish() {
  if (row_ > 0) write_chunk();
  dataset_.close();
}

TableReader::TableReader(const Handle& file, const char* name)
    : dataset_(H5Dopen2(file, name, H5P_DEFAULT)),
      decompressor_(libdeflate_alloc_decompressor(), libdeflate_free_decompressor) {
  const Handle type(H5Dget_type(dataset_));
  const Handle space(H5Dget_space(dataset_));
  const Handle creation(H5Dget_create_plist(dataset_));
  if (H5Sget_simple_extent_ndims(space) != 1) throw hdf5::Error(std::string(name) + " is no table");
  layout_ = stored_layout(type);
  rows_ = checked(H5Sget_simple_extent_npoints(space));
  hsize_t chunk_rows = 0;
  ours_ = has_our_filters(creation) && H5Tequal(type, type_of(layout_)) > 0 &&
          H5Pget_chunk(creation, 1, &chunk_rows) == 1 &&
          chunk_rows * layout_.bytes < 16 * chunk_bytes;
  chunk_ = Chunk(ours_ ? chunk_rows : rows_per_chunk(layout_, rows_), layout_.bytes);
}

void TableReader::load_chunk(std::size_t row) {
  if (row >= rows_) throw hdf5::Error("a row points past the end of a table");
  first_row_ = row - row % chunk_.rows();
  if (!ours_ || !unpack_directly()) read_through_filters();
}

bool TableReader::unpack_directly() {
  const hsize_t start = first_row_;
  hsize_t bytes = 0;
  std::uint32_t skipped_filters = 0;
  if (H5Dget_chunk_storage_size(dataset_, &start, &bytes) < 0 || bytes == 0 ||
      bytes > 32 * chunk_bytes) {
    throw hdf5::Error("a chunk of rows is missing");
  }
  packed_.resize(bytes);
#if H5_VERSION_GE(2, 0, 0)
  std::size_t room = packed_.size();
  checked(H5Dread_chunk2(dataset_, H5P_DEFAULT, &start, &skipped_filters, packed_.data(), &room));
#else
  checked(H5Dread_chunk(dataset_, H5P_DEFAULT, &start, &skipped_filters, packed_.data()));
#endif
  if (skipped_filters != 0) return false;
  if (libdeflate_zlib_decompress(decompressor_.get(), packed_.data(), bytes, chunk_.planes().data(),
                                 chunk_.planes().size(), nullptr) != LIBDEFLATE_SUCCESS) {
    throw hdf5::Error("a chunk of rows fails its checksum");
  }
  return true;
}

void TableReader::read_through_filters() {
  const hsize_t start = first_row_;
  const hsize_t count = std::min(chunk_.rows(), rows_ - first_row_);
  const Handle stored(H5Dget_space(dataset_));
  checked(H5Sselect_hyperslab(stored, H5S_SELECT_SET, &start, nullptr, &count, nullptr));
  packed_.resize(count * layout_.bytes);
  checked(H5Dread(dataset_, type_of(layout_), Handle(H5Screate_simple(1, &count, nullptr)), stored,
                  H5P_DEFAULT, packed_.data()));
  const Field whole_row{.bytes = layout_.bytes};
  for (std::size_t row = 0; row < count; ++row) {
    chunk_.set_bytes(whole_row, row, {&packed_[row * layout_.bytes], layout_.bytes});
  }
}

}  // namespace fairgrid
