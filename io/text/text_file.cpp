#include "io/text/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/utf8.hpp"
#include "io/text/archive.hpp"
#include "io/text/cell_count.hpp"

namespace fairgrid {
namespace {

using namespace std::string_view_literals;

/// UTF-8, up to the first byte that is not valid in the encoding.
struct Conversion {
  std::string text;
  bool whole = true;
};

Conversion convert(const TextFile& file, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    file.fail(0, fmt::format("unknown encoding {}; 'iconv -l' lists the names for --encoding",
                             excerpt(encoding)));
  }
  Conversion done;
  std::array<char, 1 << 14> block{};
  char* in = const_cast<char*>(file.text.data());
  std::size_t in_left = file.text.size();
  // A last call with no input brings out a letter that was held back for its accent.
  for (bool last = false; done.whole && !last;) {
    last = in_left == 0;
    char* out = block.data();
    std::size_t out_left = block.size();
    done.whole = iconv(converter, last ? nullptr : &in, &in_left, &out, &out_left) != SIZE_MAX ||
                 errno == E2BIG;
    done.text.append(block.data(), out);
  }
  iconv_close(converter);
  return done;
}

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
constexpr std::string_view encoding_hint =
    "name the encoding with --encoding, such as CP1251, GBK, CP932 or CP949";

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // With no mark, digits and separators still leave a zero in every other byte.
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
  for (std::size_t at = 0; at < sample; ++at) zeros[at % 2] += bytes[at] == 0 ? 1 : 0;
  if (zeros[1] > sample / 8 && zeros[0] <= zeros[1] / 8) return "UTF-16LE";
  if (zeros[0] > sample / 8 && zeros[1] <= zeros[0] / 8) return "UTF-16BE";
  return nullptr;
}

void refuse_known_binaries(const TextFile& file) {
  if (is_zip(file.text)) file.fail(0, "this is a workbook or an archive; save it as CSV");
  if (file.text.starts_with("\xD0\xCF\x11\xE0")) {
    file.fail(0,
              "this is an .xls workbook, or one with a password; open it, and save it as a plain "
              ".xlsx or as CSV");
  }
  if (file.text.starts_with("%PDF-") || file.text.starts_with("\x89HDF")) {
    file.fail(0, "this is a PDF or HDF5 file, not text");
  }
  if (file.text.size() > 512 && file.text[99] == 0 && file.text.compare(257, 5, "ustar") == 0) {
    file.fail(0, "this is a tar archive; unpack it, and name one of its files");
  }
}

/// The length of the UTF-8 sequence of two or more bytes at the start, or 0.
std::size_t sequence_length(std::string_view bytes) {
  const auto byte = [&](std::size_t at) { return at < bytes.size() ? bytes[at] & 0xFF : 0; };
  const int lead = byte(0);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  // These ranges leave out overlong forms, surrogates and what lies past U+10FFFF.
  const int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < lowest || byte(1) > highest) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  for (std::size_t at = 2; at < length; ++at) {
    if ((byte(at) & 0xC0) != 0x80) return 0;
  }
  return length;
}

/// Leaves UTF-8 alone. Text that is mostly UTF-8 is refused, as a code page would garble it.
void decode_narrow(TextFile& file) {
  const std::string_view bytes = file.text;
  std::size_t sequences = 0;
  std::size_t strays = 0;
  std::size_t first_stray = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if ((bytes[at] & 0x80) == 0) continue;
    if (const std::size_t length = sequence_length(bytes.substr(at)); length > 0) {
      ++sequences;
      at += length - 1;
    } else if (strays++ == 0) {
      first_stray = at;
    }
  }
  if (strays == 0) return;
  const std::size_t line = file.line_at(first_stray);
  if (sequences >= strays || bytes.starts_with(utf8_mark)) {
    file.fail(line, fmt::format("the byte 0x{:02X} is not UTF-8, as the rest of the file seems to "
                                "be; if none of it is, {}",
                                bytes[first_stray] & 0xFF, encoding_hint));
  }
  Conversion western = convert(file, "WINDOWS-1252");
  if (!western.whole) {
    file.fail(line, fmt::format("the file is not text in UTF-8, UTF-16 or Windows-1252; {}",
                                encoding_hint));
  }
  file.text = std::move(western.text);
  file.note(line, fmt::format("this is not UTF-8, so it is read as Windows-1252; if names look "
                              "wrong, {}",
                              encoding_hint));
}

void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

void decode_as(TextFile& file, const std::string& encoding, std::string_view fault) {
  Conversion conversion = convert(file, encoding);
  file.text = std::move(conversion.text);
  unify_line_ends(file.text);
  if (!conversion.whole) file.fail(file.line_at(file.text.size()), fault);
}

}  // namespace

std::size_t utf8_length(std::string_view bytes) {
  return (bytes[0] & 0x80) == 0 ? 1 : sequence_length(bytes);
}

bool is_utf8(std::string_view bytes) {
  for (std::size_t at = 0, length = 0; at < bytes.size(); at += length) {
    length = utf8_length(bytes.substr(at));
    if (length == 0) return false;
  }
  return true;
}

TextFile decode_text(std::string name, std::string bytes, const std::string& encoding) {
  TextFile file{std::move(name), std::move(bytes)};
  refuse_known_binaries(file);
  const bool marked = file.text.starts_with(utf8_mark) || file.text.starts_with("\xFF\xFE") ||
                      file.text.starts_with("\xFE\xFF");
  if (!encoding.empty() && !marked) {
    decode_as(file, encoding, fmt::format("this is not text in {}; see --encoding", encoding));
  } else if (const char* wide = wide_encoding(file.text)) {
    decode_as(file, wide, fmt::format("the file starts as {} text, but is not valid", wide));
  } else {
    unify_line_ends(file.text);
    decode_narrow(file);
  }
  if (file.text.starts_with(utf8_mark)) file.text.erase(0, utf8_mark.size());
  if (file.text.ends_with('\x1A')) file.text.pop_back();  // The end-of-file mark of DOS.
  if (const std::size_t zero = file.text.find('\0'); zero != std::string::npos) {
    file.fail(file.line_at(zero), "the file is not text: it holds a zero byte");
  }
  return file;
}

namespace {

std::string read_bytes(const std::filesystem::path& path, std::size_t largest_bytes,
                       bool is_text) try {
  const TextFile named{path.string()};
  const auto close = [](std::FILE* opened) { std::fclose(opened); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(
      std::fopen(path == "-" ? "/dev/stdin" : path.c_str(), "rbe"));
  if (!stream) named.fail(0, std::strerror(errno));

  const auto refuse_above_limit = [&](std::size_t size) {
    if (size <= largest_bytes) return;
    named.fail(0, fmt::format("the file is larger than the limit of {} MiB", largest_bytes >> 20));
  };
  std::string bytes;
  std::size_t expected = 0;
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(path, no_size); !no_size) {
    refuse_above_limit(size);
    expected = size;
  }
  std::array<char, 1 << 16> block{};
  CellCount cells;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream.get())) {
    refuse_above_limit(bytes.size() + count);
    bytes.append(block.data(), count);
    const bool packed = is_compressed(bytes) || is_zip(bytes);
    if (is_text && !packed && is_plainly_binary({block.data(), count})) break;
    if (is_text && !packed) cells.check(named.name, bytes);
    bytes.reserve(expected);
  }
  if (std::ferror(stream.get()) != 0) named.fail(0, std::strerror(errno));
  return bytes;
} catch (const std::bad_alloc&) {
  throw InputError(path.string() + ": the file needs more memory than there is");
}

}  // namespace

std::string read_file_bytes(const std::filesystem::path& path) {
  return read_bytes(path, largest_input_bytes, false);
}

std::string read_unpacked_bytes(const std::filesystem::path& path, std::size_t largest_bytes) {
  return unpacked(path.string(), read_bytes(path, largest_bytes, true), largest_bytes);
}

TextFile read_text_file(const std::filesystem::path& path, std::size_t largest_bytes) {
  return decode_text(path.string(), read_unpacked_bytes(path, largest_bytes));
}

std::string excerpt(std::string_view text) {
  std::string shown(utf8_part(text, 0, 40));
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return byte < ' '; }, ' ');
  return fmt::format("'{}{}'", shown, shown.size() < text.size() ? "..." : "");
}

}  // namespace fairgrid
