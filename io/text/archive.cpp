#include "io/text/archive.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <memory>

#include "algorithms/core/errors.hpp"
#include "io/text/cell_count.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t block_bytes = 1 << 16;
/// Each member is found by a walk from the first, so their number must be modest.
constexpr std::size_t most_members = 5000;

/// Takes a block and the count of packed bytes used so far, and says whether to go on.
using BlockSink = std::function<bool(std::string_view, std::size_t)>;

[[noreturn]] void refuse_damaged(const std::string& name, const char* cause) {
  throw InputError(fmt::format("{}: the file cannot be unpacked: {}", name,
                               cause == nullptr ? "it is damaged or cut short" : cause));
}

[[noreturn]] void refuse_unpacked_size(const std::string& name, std::size_t largest_bytes) {
  throw InputError(fmt::format("{}: unpacked, the file is larger than the limit of {} MiB", name,
                               largest_bytes >> 20));
}

/// The names of a workbook's parts ignore case, and some writers part them by backslashes.
std::string part_name(std::string_view path) {
  std::string name = lower_case(path.substr(path.starts_with('/') ? 1 : 0));
  std::ranges::replace(name, '\\', '/');
  return name;
}

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

class ArchiveReader {
 public:
  ArchiveReader(const std::string& name, std::string_view bytes) : name_(name) {
    if (is_zip(bytes)) {
      archive_read_support_format_zip_seekable(handle_.get());
    } else {
      archive_read_support_filter_xz(handle_.get());
      archive_read_support_filter_bzip2(handle_.get());
      archive_read_support_filter_zstd(handle_.get());
      archive_read_support_format_empty(handle_.get());
      archive_read_support_format_raw(handle_.get());
    }
    if (archive_read_open_memory(handle_.get(), bytes.data(), bytes.size()) != ARCHIVE_OK ||
        (!is_zip(bytes) && archive_filter_count(handle_.get()) < 2)) {
      refuse_damaged(name_, nullptr);
    }
  }

  /// Moves to the next member, if there is one.
  bool next() {
    const int status = archive_read_next_header(handle_.get(), &entry_);
    if (status < ARCHIVE_WARN) fail();
    return status != ARCHIVE_EOF;
  }

  /// A name that the locale cannot spell is "?".
  [[nodiscard]] std::string_view path() const {
    const char* spelt = archive_entry_pathname(entry_);
    return spelt == nullptr ? "?" : spelt;
  }

  [[nodiscard]] bool is_file() const { return archive_entry_filetype(entry_) != AE_IFDIR; }
  [[nodiscard]] std::size_t declared_bytes() const { return archive_entry_size(entry_); }

  [[nodiscard]] std::size_t used_bytes() const { return archive_filter_bytes(handle_.get(), -1); }

  /// Says whether the sink took it all.
  bool read(const BlockSink& take) {
    std::string block(block_bytes, '\0');
    while (const auto count = archive_read_data(handle_.get(), block.data(), block.size())) {
      if (count < 0) fail();
      if (!take(std::string_view(block).substr(0, count), used_bytes())) return false;
    }
    return true;
  }

 private:
  [[noreturn]] void fail() const { refuse_damaged(name_, archive_error_string(handle_.get())); }

  const std::string& name_;
  std::unique_ptr<archive, int (*)(archive*)> handle_{archive_read_new(), archive_read_free};
  archive_entry* entry_ = nullptr;
};

/// libarchive does not test gzip's checksum, so a damaged file would give wrong numbers.
void inflate_gzip(const std::string& name, std::string_view bytes, const BlockSink& take) {
  constexpr int with_gzip_header = 16;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> end(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = bytes.size();
  for (std::string block(block_bytes, '\0');;) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) refuse_damaged(name, nullptr);
    const std::size_t used = bytes.size() - stream.avail_in;
    if (!take({block.data(), block.size() - stream.avail_out}, used)) return;
    if (status != Z_STREAM_END) continue;
    if (bytes.find_first_not_of('\0', used) == std::string_view::npos) return;
    inflateReset(&stream);
  }
}

void decompress(const std::string& name, std::string_view bytes, const BlockSink& take) {
  if (is_gzip(bytes)) return inflate_gzip(name, bytes, take);
  ArchiveReader reader(name, bytes);
  // libarchive takes a later stream whose header is damaged for the end of the file.
  if (reader.next() && reader.read(take) &&
      bytes.find_first_not_of('\0', reader.used_bytes()) != std::string_view::npos) {
    refuse_damaged(name, nullptr);
  }
}

/// Once a sixteenth of the limit is out, the rate so far foretells the whole. Past twice the limit
/// that is a refusal; past the limit itself the rest is only counted, to spare the memory.
std::string decompressed(const std::string& name, std::string_view bytes,
                         std::size_t largest_bytes) {
  std::string text;
  std::size_t size = 0;
  bool only_counting = false;
  CellCount cells;
  decompress(name, bytes, [&](std::string_view block, std::size_t used) {
    size += block.size();
    const bool foretells = size > std::max<std::size_t>(largest_bytes / 16, 1 << 24) && used > 0;
    const std::size_t foretold = foretells ? size * bytes.size() / used : size;
    if (size > largest_bytes || foretold > 2 * largest_bytes) {
      refuse_unpacked_size(name, largest_bytes);
    }
    only_counting = only_counting || foretold > largest_bytes;
    if (only_counting) return true;
    text += block;
    if (!is_zip(text)) cells.check(name, text);
    return is_zip(text) || !is_plainly_binary(block);
  });
  if (!only_counting) return text;
  text.clear();
  decompress(name, bytes, [&](std::string_view block, std::size_t /*used*/) {
    cells.check(name, text += block);
    return true;
  });
  return text;
}

}  // namespace

bool is_compressed(std::string_view bytes) {
  const bool bzip2 = bytes.size() > 10 && bytes.starts_with("BZh") &&
                     (bytes.substr(4, 6) == "1AY&SY" || bytes[4] == '\x17');
  // The second mark of zstd is that of a frame to be skipped, with which pzstd begins.
  const bool zstd = bytes.starts_with("\x28\xB5\x2F\xFD") || bytes.starts_with("P*M\x18");
  return is_gzip(bytes) || bzip2 || zstd || bytes.starts_with("\xFD\x37zXZ");
}

bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

bool is_plainly_binary(std::string_view block) {
  return block.find(std::string_view("\0\0\0\0\0\0\0\0", 8)) != std::string_view::npos;
}

std::string unpacked(const std::string& name, std::string bytes, std::size_t largest_bytes) try {
  if (is_compressed(bytes)) bytes = decompressed(name, bytes, largest_bytes);
  if (!is_zip(bytes)) return bytes;
  ZipArchive zip(name, bytes, largest_bytes);
  if (zip.members().size() != 1) return bytes;
  std::string member;
  CellCount cells;
  zip.read(zip.members().front(),
           [&](std::string_view block) { cells.check(name, member += block); });
  return member;
} catch (const std::bad_alloc&) {
  throw InputError(name + ": unpacked, the file needs more memory than there is");
}

ZipArchive::ZipArchive(std::string name, std::string_view bytes, std::size_t largest_bytes)
    : name_(std::move(name)), bytes_(bytes), largest_bytes_(largest_bytes) {
  ArchiveReader reader(name_, bytes_);
  for (std::size_t count = 0; reader.next(); ++count) {
    if (count == most_members) refuse_damaged(name_, "it is an archive of too many files");
    if (reader.is_file() && !reader.path().starts_with("__MACOSX/")) {
      members_.emplace_back(reader.path());
    }
  }
}

bool ZipArchive::has(std::string_view member) const {
  return std::ranges::count(members_, part_name(member), part_name) > 0;
}

void ZipArchive::read(std::string_view member, const std::function<void(std::string_view)>& take) {
  ArchiveReader reader(name_, bytes_);
  do {
    if (!reader.next()) refuse_damaged(name_, fmt::format("it lacks its part {}", member).c_str());
  } while (part_name(reader.path()) != part_name(member));
  if (reader.declared_bytes() > largest_bytes_ - unpacked_bytes_) {
    refuse_unpacked_size(name_, largest_bytes_);
  }
  reader.read([&](std::string_view block, std::size_t /*used*/) {
    unpacked_bytes_ += block.size();
    if (unpacked_bytes_ > largest_bytes_) refuse_unpacked_size(name_, largest_bytes_);
    take(block);
    return true;
  });
}

}  // namespace fairgrid
