// Office Open XML (ECMA-376): a list of sheets, shared strings, styles, and a part for each sheet.
#include <charconv>
#include <filesystem>
#include <map>

#include "io/table/records.hpp"
#include "io/table/table_words.hpp"
#include "io/table/workbook/number_format.hpp"
#include "io/table/workbook/sheet.hpp"
#include "io/text/letters.hpp"
#include "io/text/xml.hpp"

namespace fairgrid {
namespace {

bool is_true(std::string_view value) { return value == "1" || value == "true"; }

/// Of "AB12", counted from 1; 0 for a part that it lacks.
CellPlace place_of(std::string_view address) {
  CellPlace place;
  for (const char letter : address.substr(0, 14)) {
    if (letter >= 'A' && letter <= 'Z') place.column = 26 * place.column + (letter - 'A' + 1);
    if (letter >= '0' && letter <= '9') place.row = 10 * place.row + (letter - '0');
  }
  return place;
}

/// "_x000D_" stands for a letter that XML cannot hold, and "_x005F_" for an underscore.
std::string unescaped(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; (at = text.find("_x")) != text.npos && at + 7 <= text.size();) {
    unsigned code = 0;
    const bool is_escape =
        text[at + 6] == '_' &&
        std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr == &text[at + 6];
    plain += text.substr(0, is_escape ? at : at + 1);
    text.remove_prefix(at + (is_escape ? 7 : 1));
    if (!is_escape) continue;
    const bool is_surrogate = code >= 0xD800 && code < 0xE000;
    if (is_surrogate) code = 0xFFFD;
    if (code >= 0x800) plain += static_cast<char>(0xE0 | code >> 12);
    if (code >= 0x80) plain += static_cast<char>((code < 0x800 ? 0xC0 : 0x80) | (code >> 6 & 0x3F));
    plain += static_cast<char>(code < 0x80 ? std::max(code, 0x20U) : 0x80 | (code & 0x3F));
  }
  return plain.append(text);
}

/// Where the parts lie to which one part refers.
struct Relationships final : XmlHandler {
  Relationships(ZipArchive& zip, const std::filesystem::path& part) : folder(part.parent_path()) {
    read_xml(zip, (folder / "_rels" / part.filename()).string() + ".rels", *this);
  }

  void open(std::string_view element, const XmlAttributes& attributes) override {
    if (element != "Relationship") return;
    const std::string part = (folder / attributes["Target"]).lexically_normal().relative_path();
    const std::string_view type = attributes["Type"];
    const std::string kind(type.substr(type.rfind('/') + 1));
    if (kind == "worksheet") sheets[std::string(attributes["Id"])] = part;
    of_kind[kind] = part;
  }

  std::filesystem::path folder;
  std::map<std::string, std::string> sheets;
  std::map<std::string, std::string> of_kind;
};

struct SheetList final : XmlHandler {
  struct Entry {
    std::string name;
    std::string id;
    bool hidden;
  };

  void open(std::string_view element, const XmlAttributes& attributes) override {
    if (element == "workbookPr") from_1904 = from_1904 || is_true(attributes["date1904"]);
    if (element == "calcPr") {
      awaits_calculation =
          is_true(attributes["fullCalcOnLoad"]) || attributes["calcMode"] == "manual";
    }
    if (element != "sheet") return;
    const std::string_view state = attributes["state"];
    entries.push_back({std::string(attributes["name"]), std::string(attributes["id"]),
                       !state.empty() && state != "visible"});
  }

  std::vector<Entry> entries;
  bool from_1904 = false;
  bool awaits_calculation = false;
};

class SharedStrings final : public XmlHandler {
 public:
  void open(std::string_view element, const XmlAttributes& /*attributes*/) override {
    if (element == "rPh") in_reading_aid_ = true;
    in_text_ = element == "t" && !in_reading_aid_;
  }
  void close(std::string_view element) override {
    in_text_ = false;
    if (element == "rPh") in_reading_aid_ = false;
    if (element == "si") ends_.push_back(letters_.size());
  }
  void text(std::string_view piece) override {
    if (in_text_) letters_ += piece;
  }

  [[nodiscard]] std::optional<std::string_view> at(std::string_view number) const {
    const std::size_t index = plain_count(number).value_or(UINT32_MAX);
    if (index + 1 >= ends_.size()) return std::nullopt;
    return std::string_view(letters_).substr(ends_[index], ends_[index + 1] - ends_[index]);
  }

 private:
  std::string letters_;
  std::vector<std::uint32_t> ends_{0};
  bool in_text_ = false;
  bool in_reading_aid_ = false;
};

class CellStyles final : public XmlHandler {
 public:
  void open(std::string_view element, const XmlAttributes& attributes) override {
    if (element == "numFmts" || element == "cellXfs") list_ = element;
    const unsigned number = plain_count(attributes["numFmtId"]).value_or(0);
    if (element == "numFmt" && list_ == "numFmts") {
      own_[number] = NumberFormat::of_code(attributes["formatCode"]);
    } else if (element == "xf" && list_ == "cellXfs") {
      numbers_.push_back(number);
    }
  }
  void close(std::string_view element) override {
    if (element == list_) list_.clear();
  }

  [[nodiscard]] NumberFormat format(std::size_t style) const {
    if (style >= numbers_.size()) return {};
    const auto own = own_.find(numbers_[style]);
    return own == own_.end() ? NumberFormat::built_in(numbers_[style]) : own->second;
  }

 private:
  std::string list_;
  std::map<unsigned, NumberFormat> own_;
  std::vector<unsigned> numbers_;
};

struct SharedParts {
  SheetList list;
  SharedStrings strings;
  CellStyles styles;
};

class XlsxCells final : public XmlHandler {
 public:
  XlsxCells(const SharedParts& shared, Sheet& sheet) : shared_(shared), sheet_(sheet) {}

  void open(std::string_view element, const XmlAttributes& attributes) override {
    in_value_ = element == "v" || (element == "t" && !in_reading_aid_);
    if (element == "c") {
      const std::size_t stated = place_of(attributes["r"]).column;
      column_ = stated == 0 ? column_ + 1 : stated;
      type_ = attributes["t"];
      style_ = plain_count(attributes["s"]).value_or(0);
      value_.clear();
      is_formula_ = has_value_ = false;
    } else if (in_value_) {
      has_value_ = true;
    } else if (element == "row" || element == "col") {
      if (is_true(attributes["hidden"])) sheet_.has_hidden_cells = true;
      if (element == "row") row_ = plain_count(attributes["r"]).value_or(row_ + 1);
      column_ = 0;
    } else if (element == "f") {
      is_formula_ = true;
    } else if (element == "rPh") {
      in_reading_aid_ = true;
    } else if (element == "mergeCell") {
      const std::string_view range = attributes["ref"];
      const CellPlace first = place_of(range.substr(0, range.find(':')));
      const CellPlace last = place_of(range.substr(range.find(':') + 1));
      sheet_.merge({first.row - 1, first.column - 1}, {last.row - 1, last.column - 1});
    }
  }

  void close(std::string_view element) override {
    in_value_ = false;
    if (element == "rPh") in_reading_aid_ = false;
    if (element == "c") sheet_.add(row_ - 1, column_ - 1, cell());
  }

  void text(std::string_view piece) override {
    if (in_value_) sheet_.extend(value_, piece);
  }

 private:
  /// Libraries that cannot calculate store nothing, or a 0 and a request to calculate.
  [[nodiscard]] bool holds_stand_in() const {
    if (type_ == "str") return !has_value_;
    return value_.empty() || (shared_.list.awaits_calculation && stored_number(value_) == 0.0);
  }

  [[nodiscard]] std::string cell() const {
    if (is_formula_ && holds_stand_in()) return std::string(uncalculated_formula);
    if (value_.empty()) return {};
    if (type_ == "s") {
      const auto text = shared_.strings.at(value_);
      if (!text) sheet_.fail(row_, "a cell refers to a text that the workbook lacks");
      return unescaped(*text);
    }
    if (type_ == "b") return is_true(value_) ? "TRUE" : "FALSE";
    if (!type_.empty() && type_ != "n") return unescaped(value_);
    return shared_.styles.format(style_).cell(trimmed(value_), shared_.list.from_1904);
  }

  const SharedParts& shared_;
  Sheet& sheet_;
  /// Both from 1.
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::string type_;
  std::size_t style_ = 0;
  std::string value_;
  bool is_formula_ = false;
  bool has_value_ = false;
  bool in_value_ = false;
  bool in_reading_aid_ = false;
};

}  // namespace

void read_xlsx(ZipArchive& zip, Workbook& book) {
  const std::string main_part = Relationships(zip, "").of_kind["officeDocument"];
  SharedParts shared;
  if (lower_case(main_part).ends_with(".xml")) read_xml(zip, main_part, shared.list);
  if (shared.list.entries.empty()) {
    TextFile{zip.name()}.fail(0, "this document is no .xlsx workbook; save it as one, or as CSV");
  }
  const Relationships parts(zip, main_part);
  for (const auto& [kind, part] : parts.of_kind) {
    if (kind == "sharedStrings" && zip.has(part)) read_xml(zip, part, shared.strings);
    if (kind == "styles") read_xml(zip, part, shared.styles);
  }
  for (const auto& [name, id, hidden] : shared.list.entries) {
    if (!parts.sheets.contains(id) || !book.list(name, hidden)) continue;
    Sheet sheet(zip.name(), name);
    XlsxCells cells(shared, sheet);
    read_xml(zip, parts.sheets.at(id), cells);
    book.keep(std::move(sheet));
  }
}

}  // namespace fairgrid
