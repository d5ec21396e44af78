// OpenDocument (OASIS): one part holds every sheet, and each cell names the type of its value.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "io/table/measure.hpp"
#include "io/table/table_words.hpp"
#include "io/table/workbook/sheet.hpp"
#include "io/text/xml.hpp"

namespace fairgrid {
namespace {

/// The cell's value, unless that is its text.
std::optional<std::string> typed_value(const XmlAttributes& attributes) {
  const std::string_view type = attributes["value-type"];
  if (type == "string" && !attributes["string-value"].empty())
    return std::string(attributes["string-value"]);
  if (type.empty() || type == "string" || attributes.holds("value-type", "error")) return {};
  if (type == "boolean") return attributes["boolean-value"] == "true" ? "TRUE" : "FALSE";
  if (type == "date") return std::string(attributes["date-value"]);
  if (type == "time") {
    const std::string_view stored = attributes["time-value"];
    const std::optional<Measure> time = parse_measure(stored, '.');
    return time ? duration_cell(time->value.to_double()) : std::string(stored);
  }
  const std::string_view stored = attributes["value"];
  const std::optional<double> number = stored_number(stored);
  if (!number) return {};
  if (type == "percentage") return percentage_cell(*number);
  const std::string_view currency = attributes["currency"];
  return number_cell(stored) + (is_currency(currency) ? ' ' + std::string(currency) : "");
}

std::size_t repeats(std::string_view count) { return std::max(1U, plain_count(count).value_or(1)); }

/// OpenOffice stores an error as the number 0.
bool shows_error(std::string_view shown) {
  return shown.starts_with("Err:") ||
         (shown.starts_with('#') && shown.find_first_not_of('#') != std::string_view::npos);
}

/// The unit or currency that a cell shows beside its number, unless it shows that scaled.
std::string_view shown_unit(std::string_view shown, double number) {
  const std::vector<UnitTerm> terms = terms_of(shown);
  if (terms.size() != 1) return currency_of(shown);
  const bool is_to_scale = std::ranges::any_of(std::array{'.', ','}, [&](char mark) {
    const auto read = parse_quantity(terms[0].number, mark);
    return read && std::abs(read->value.to_double() - number) < 1;
  });
  return is_to_scale ? trimmed(terms[0].label) : "";
}

/// The units in the number formats of the cells' styles.
class OdsUnits final : public XmlHandler {
 public:
  void open(std::string_view element, const XmlAttributes& attributes) override {
    if (element == "number-style") format_ = attributes["name"];
    if (!attributes["display-factor"].empty()) texts_.erase(std::exchange(format_, {}));
    if (element == "style")
      formats_[std::string(attributes["name"])] = attributes["data-style-name"];
    in_text_ = element == "text" && !format_.empty();
  }
  void close(std::string_view element) override {
    in_text_ = false;
    if (element == "number-style") format_.clear();
  }
  void text(std::string_view piece) override {
    if (in_text_) texts_[format_] += piece;
  }

  [[nodiscard]] std::string_view of_style(std::string_view style) const {
    const auto format = formats_.find(style);
    if (format == formats_.end() || !texts_.contains(format->second)) return {};
    const std::string_view unit = trimmed(texts_.at(format->second));
    return is_unit(unit) || is_currency(unit) ? unit : "";
  }

 private:
  std::map<std::string, std::string, std::less<>> formats_;
  std::map<std::string, std::string> texts_;
  std::string format_;
  bool in_text_ = false;
};

class OdsCells final : public XmlHandler {
 public:
  OdsCells(const std::string& file_name, Workbook& book) : file_name_(file_name), book_(book) {}

  void open(std::string_view element, const XmlAttributes& attributes) override {
    if (!sheet_) units_.open(element, attributes);
    if (skipped_depth_ > 0 || (in_cell_ && paragraph_depth_ == 0 && element != "p") ||
        element == "shapes" || element == "dde-links") {
      ++skipped_depth_;  // A comment, a drawing or a chart.
    } else if (in_cell_) {
      open_within_cell(element);
    } else if (sheet_) {
      open_within_sheet(element, attributes);
    } else if (element == "style") {
      style_ = attributes["name"];
    } else if (element == "table-properties" && attributes["display"] == "false") {
      hiding_styles_.insert(style_);
    } else if (element == "table") {
      const bool hidden = hiding_styles_.contains(std::string(attributes["style-name"]));
      if (book_.list(attributes["name"], hidden)) {
        sheet_.emplace(file_name_, book_.names.back());
        row_ = 0;
      } else {
        ++skipped_depth_;
      }
    }
  }

  void close(std::string_view element) override {
    if (!sheet_) units_.close(element);
    if (skipped_depth_ > 0) {
      --skipped_depth_;
    } else if (paragraph_depth_ > 0) {
      --paragraph_depth_;
    } else if (in_cell_) {
      close_cell();
    } else if (sheet_ && element == "table-row") {
      close_row();
    } else if (sheet_ && element == "table") {
      book_.keep(std::move(*sheet_));
      sheet_.reset();
    }
  }

  void text(std::string_view piece) override {
    if (!sheet_) units_.text(piece);
    if (paragraph_depth_ > 0 && skipped_depth_ == 0) sheet_->extend(shown_, piece);
  }

 private:
  struct Run {
    std::size_t column;
    std::size_t count;
    std::string cell;
  };

  void open_within_sheet(std::string_view element, const XmlAttributes& attributes) {
    if (element == "table-cell" || element == "covered-table-cell") {
      in_cell_ = true;
      cell_repeats_ = repeats(attributes["number-columns-repeated"]);
      value_ = typed_value(attributes);
      is_number_ = value_ && attributes["value-type"] == "float";
      styled_unit_ = units_.of_style(attributes["style-name"]);
      lacks_result_ = !value_ && !attributes["formula"].empty();
      shown_.clear();
      if (element != "table-cell") {
        sheet_->has_merged_cells = true;
        value_ = "";  // What a merge covers is not seen.
        is_number_ = false;
      }
    } else if (element == "table-row" || element == "table-column") {
      const std::string_view visibility = attributes["visibility"];
      if (!visibility.empty() && visibility != "visible") sheet_->has_hidden_cells = true;
      row_repeats_ = repeats(attributes["number-rows-repeated"]);
      column_ = 0;
    }
  }

  void open_within_cell(std::string_view element) {
    ++paragraph_depth_;
    lacks_result_ = false;
    if (element == "p" || element == "s" || element == "tab" || element == "line-break") text(" ");
  }

  void heed_shown_text() {
    const std::string_view shown = trimmed(shown_);
    if (shows_error(shown)) return value_.reset();
    std::string_view unit = styled_unit_;
    if (unit.empty() && shown.find_first_not_of("0123456789.,-") != std::string_view::npos)
      unit = shown_unit(shown, stored_number(*value_).value_or(NAN));
    if (!unit.empty()) value_->append(" ").append(unit);
  }

  void close_cell() {
    in_cell_ = false;
    if (is_number_) heed_shown_text();
    if (lacks_result_ && !value_) value_ = uncalculated_formula;
    const std::string_view cell = trimmed(value_ ? *value_ : shown_);
    if (!cell.empty()) runs_.push_back({column_, cell_repeats_, std::string(cell)});
    column_ += cell_repeats_;
  }

  /// A few bytes may repeat a cell a billion times, so the size is known before it is spent.
  void close_row() {
    double cells = 0;
    double bytes = 0;
    for (const Run& run : runs_) {
      const double copies = static_cast<double>(run.count) * static_cast<double>(row_repeats_);
      cells += copies;
      bytes += copies * static_cast<double>(run.cell.size());
    }
    sheet_->expect_room_for(cells, bytes);
    for (std::size_t row = row_; !runs_.empty() && row < row_ + row_repeats_; ++row) {
      for (const auto& [column, count, cell] : runs_) {
        for (std::size_t copy = 0; copy < count; ++copy) sheet_->add(row, column + copy, cell);
      }
    }
    row_ += row_repeats_;
    runs_.clear();
  }

  const std::string& file_name_;
  Workbook& book_;
  OdsUnits units_;
  std::string style_;
  std::set<std::string> hiding_styles_;
  int skipped_depth_ = 0;

  std::optional<Sheet> sheet_;
  std::size_t row_ = 0;
  std::size_t row_repeats_ = 1;
  std::vector<Run> runs_;

  bool in_cell_ = false;
  int paragraph_depth_ = 0;
  std::size_t column_ = 0;
  std::size_t cell_repeats_ = 1;
  std::optional<std::string> value_;
  bool is_number_ = false;
  std::string_view styled_unit_;
  bool lacks_result_ = false;
  std::string shown_;
};

}  // namespace

void read_ods(ZipArchive& zip, Workbook& book) {
  OdsCells cells(zip.name(), book);
  read_xml(zip, "content.xml", cells);
}

}  // namespace fairgrid
