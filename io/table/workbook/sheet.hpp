// A sheet becomes the text that a spreadsheet would export, so that one reader of tables serves
// both. Each row keeps its number as its line.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/archive.hpp"

namespace fairgrid {

struct CellPlace {
  std::size_t row = 0;
  std::size_t column = 0;
};

class Sheet {
 public:
  Sheet(std::string file_name, std::string title)
      : name(std::move(title)), file_name_(std::move(file_name)) {}

  /// Cells come in reading order, and count from 0. An empty one is passed over.
  void add(std::size_t row, std::size_t column, std::string_view cell);
  /// Empties the cells that a merge hides: all of the range but its first.
  void merge(CellPlace first, CellPlace last);
  /// Refuses at once if so many cells, of so many bytes together, would pass the limits.
  void expect_room_for(double cells, double bytes) const;
  /// Adds to a cell's text, unless that makes it too long.
  void extend(std::string& cell, std::string_view piece) const;
  [[noreturn]] void fail(std::size_t row, std::string_view cause) const;

  [[nodiscard]] bool empty() const { return rows_.empty(); }
  /// Whether it has a number, or two cells in a row, as a sheet of remarks does not.
  [[nodiscard]] bool could_be_table() const { return could_be_table_; }
  /// Every cell is quoted and followed by a tab, so that no other form or delimiter fits.
  [[nodiscard]] std::string text() const;

  std::string name;
  bool has_hidden_cells = false;
  bool has_merged_cells = false;

 private:
  struct Row {
    std::size_t number;
    std::size_t width;
    std::size_t end;
  };

  std::string file_name_;
  std::string cells_;
  std::vector<Row> rows_;
  std::size_t width_ = 0;
  std::size_t cells_passed_in_merges_ = 0;
  bool could_be_table_ = false;
};

struct Workbook {
  /// The name asked for, if any.
  std::optional<std::string> wanted;
  /// Of all its sheets.
  std::vector<std::string> names;
  /// The one asked for; or else the first two that are visible and could be tables.
  std::vector<Sheet> sheets;

  /// Lists a sheet, and says whether its cells are needed.
  bool list(std::string_view name, bool hidden);
  void keep(Sheet sheet);
};

void read_xlsx(ZipArchive& zip, Workbook& book);
void read_ods(ZipArchive& zip, Workbook& book);

/// A stored number as a cell that reads in one way only.
std::string number_cell(std::string_view stored);
/// 0.5 is "50%".
std::string percentage_cell(double fraction);
/// 5400 is "1:30:00", to the microsecond.
std::string duration_cell(double seconds);
std::optional<double> stored_number(std::string_view stored);

}  // namespace fairgrid
