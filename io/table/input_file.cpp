#include "io/table/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "io/table/workbook/sheet.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

std::optional<std::string> given_text(const Settings& options, std::string_view name) {
  const Value* value = options.find(name);
  return value == nullptr ? std::nullopt : std::optional(to_text(*value));
}

std::string flag_of(std::string option) {
  std::ranges::replace(option, '_', '-');
  return "--" + option;
}

Workbook read_workbook(const TextFile& file, std::string_view bytes,
                       std::optional<std::string> wanted) {
  ZipArchive zip(file.name, bytes, largest_input_bytes);
  Workbook book{std::move(wanted)};
  if (zip.has("_rels/.rels")) {
    read_xlsx(zip, book);
  } else if (zip.has("content.xml")) {
    read_ods(zip, book);
  } else {
    file.fail(0, "this archive is no workbook, nor a single file; unpack it, and name one file");
  }
  return book;
}

TextFile sheet_as_text(std::string name, std::string_view bytes, const Settings& options,
                       const std::string& sheet_option) {
  TextFile file{std::move(name)};
  Workbook book = read_workbook(file, bytes, given_text(options, sheet_option));
  if (book.wanted && book.sheets.empty()) {
    const std::size_t number = plain_count(*book.wanted).value_or(0);
    if (number < 1 || number > book.names.size()) {
      file.fail(0, unknown_name("sheet", *book.wanted, book.names));
    }
    book = read_workbook(file, bytes, book.names[number - 1]);
  }
  if (book.sheets.size() > 1) {
    std::vector<std::string> names;
    for (const std::string& each : book.names) {
      if (names.size() < 20) names.push_back(excerpt(each));
    }
    file.fail(0, fmt::format("the workbook has the sheets {}; choose one with {}",
                             join(names, ", "), flag_of(sheet_option)));
  }
  if (book.sheets.empty()) file.fail(0, "the workbook has no visible sheet with a table");
  const Sheet& sheet = book.sheets.front();
  if (sheet.empty()) file.fail(0, fmt::format("the sheet {} is empty", excerpt(sheet.name)));
  if (!book.wanted && book.names.size() > 1) {
    file.note(0, fmt::format("the sheet {} is read, as no other visible one has a table; see {}",
                             excerpt(sheet.name), flag_of(sheet_option)));
  }
  if (sheet.has_hidden_cells) file.note(0, "the sheet's hidden rows and columns are read too");
  if (sheet.has_merged_cells) file.note(0, "a merged cell counts in its first row and column only");
  file.text = sheet.text();
  return file;
}

TextFile decode_any(const std::string& name, std::string bytes, const Settings& options,
                    const std::string& sheet_option, const std::string& encoding) try {
  if (is_zip(bytes)) return sheet_as_text(name, bytes, options, sheet_option);
  TextFile file = decode_text(name, std::move(bytes), encoding);
  if (options.has(sheet_option)) {
    file.note(0, fmt::format("this is no workbook, so {} has no effect", flag_of(sheet_option)));
  }
  return file;
} catch (const std::bad_alloc&) {
  throw InputError(name + ": the file needs more memory than there is");
}

}  // namespace

TextFile decode_input(const std::string& name, std::string bytes, const Settings& options) {
  return decode_any(name, std::move(bytes), options, "sheet",
                    given_text(options, "encoding").value_or(""));
}

TextFile read_input_file(const std::filesystem::path& path, const Settings& options) {
  return decode_input(path.string(), read_unpacked_bytes(path), options);
}

TextFile read_side_file(const Settings& options, const std::string& name) {
  std::string bytes = read_unpacked_bytes(options.text(name));
  const std::string encoding = is_utf8(bytes) ? "" : given_text(options, "encoding").value_or("");
  return decode_any(options.text(name), std::move(bytes), options, name + "_sheet", encoding);
}

Parameter side_sheet_option(const std::string& name) {
  return Parameter::text(name + "_sheet",
                         "the sheet to read, if " + flag_of(name) + " is a workbook");
}

}  // namespace fairgrid
