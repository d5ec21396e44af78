// OpenDocument (OASIS): one part holds every sheet, and each cell names the type of its value.
#include <set>

#include "io/table/measure.hpp"
#include "io/table/table_words.hpp"
#include "io/table/workbook/sheet.hpp"
#include "io/text/xml.hpp"

namespace fairgrid {
namespace {

/// The cell's value, unless that is its text.
std::optional<std::string> typed_value(const XmlAttributes& attributes) {
  const std::string_view type = attributes["value-type"];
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

class OdsCells final : public XmlHandler {
 public:
  OdsCells(const std::string& file_name, Workbook& book) : file_name_(file_name), book_(book) {}

  void open(std::string_view element, const XmlAttributes& attributes) override {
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
      lacks_result_ = !value_ && !attributes["formula"].empty();
      shown_.clear();
      if (element != "table-cell") {
        sheet_->has_merged_cells = true;
        value_ = "";  // What a merge covers is not seen.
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

  void close_cell() {
    in_cell_ = false;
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
  bool lacks_result_ = false;
  std::string shown_;
};

}  // namespace

void read_ods(ZipArchive& zip, Workbook& book) {
  OdsCells cells(zip.name(), book);
  read_xml(zip, "content.xml", cells);
}

}  // namespace fairgrid
