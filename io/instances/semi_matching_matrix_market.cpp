// Rows are jobs and columns are machines. Every stored entry of a coordinate file is an edge, and
// every entry of an array that is not zero.
#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "io/instances/semi_matching.hpp"
#include "io/table/table_layout.hpp"
#include "io/text/scanner.hpp"

namespace fairgrid::semi_matching {
namespace {

struct MatrixHeader {
  bool array = false;
  int numbers_in_value = 1;
  bool mirrored = false;
  bool skew = false;
  int rows = 0;
  int columns = 0;
};

std::string banner_word(Scanner& scanner, std::string_view what,
                        const std::vector<std::string>& valid) {
  if (scanner.at_line_end()) scanner.fail(fmt::format("the banner ends before its {}", what));
  std::string word = lower_case(scanner.word(what));
  if (std::ranges::find(valid, word) == valid.end()) scanner.fail(unknown_name(what, word, valid));
  return word;
}

MatrixHeader read_banner(const TextFile& file) {
  Scanner scanner(file);
  const std::string start = lower_case(scanner.word("the banner"));
  if (start != "%%matrixmarket" && start != "%matrixmarket") {
    scanner.fail("a Matrix Market file must start with the banner %%MatrixMarket");
  }
  if (banner_word(scanner, "object", {"matrix", "vector"}) == "vector") {
    scanner.fail("a vector is no graph: expected a matrix of jobs and machines");
  }
  MatrixHeader header;
  header.array = banner_word(scanner, "format", {"coordinate", "array"}) == "array";
  const std::string field = banner_word(
      scanner, "field", {"real", "double", "integer", "unsigned-integer", "complex", "pattern"});
  if (field == "complex") header.numbers_in_value = 2;
  if (field == "pattern") header.numbers_in_value = 0;
  if (field == "pattern" && header.array) scanner.fail("an array cannot be a pattern");
  const std::string symmetry =
      banner_word(scanner, "symmetry", {"general", "symmetric", "skew-symmetric", "hermitian"});
  header.mirrored = symmetry != "general";
  header.skew = symmetry == "skew-symmetric";
  return header;
}

class MatrixReader {
 public:
  explicit MatrixReader(const TextFile& file) : scanner_(file, '%'), header_(read_banner(file)) {
    header_.rows = scanner_.integer("the number of rows", 1, most_jobs);
    header_.columns = next_on_line("the number of columns", 1, most_machines);
    if (std::max(header_.rows, header_.columns) > most_declared(file)) {
      scanner_.fail("the header promises far more rows or columns than the file could use");
    }
    if (header_.mirrored && header_.rows != header_.columns) {
      scanner_.fail("a symmetric matrix must be square");
    }
  }

  Instance read() && {
    if (header_.array) {
      read_array();
    } else {
      read_coordinates();
    }
    scanner_.expect_end();
    return instance_of_edges(header_.rows, header_.columns, std::move(edges_));
  }

 private:
  void expect_on_line(std::string_view what) {
    if (scanner_.at_line_end()) scanner_.fail(fmt::format("the line ends before {}", what));
  }

  void expect_line_end() {
    if (scanner_.at_line_end()) return;
    scanner_.fail(fmt::format("unexpected {} at the end of the line", excerpt(scanner_.word(""))));
  }

  int next_on_line(std::string_view what, int lowest, int highest) {
    expect_on_line(what);
    return scanner_.integer(what, lowest, highest);
  }

  /// Whether it is not zero.
  bool read_value() {
    bool nonzero = false;
    for (int part = 0; part < header_.numbers_in_value; ++part) {
      if (!header_.array) expect_on_line("the entry's value");
      nonzero = scanner_.real("a value") != 0 || nonzero;
    }
    return nonzero;
  }

  void add(int row, int column) {
    edges_.emplace_back(row, column);
    if (header_.mirrored) edges_.emplace_back(column, row);
  }

  void read_coordinates() {
    const int entries = next_on_line("the number of entries", 0, most_edges);
    expect_line_end();
    scanner_.expect_room_for(entries, "entries");
    for (int entry = 0; entry < entries; ++entry) {
      const int row = scanner_.integer("a row", 1, header_.rows);
      add(row - 1, next_on_line("a column", 1, header_.columns) - 1);
      read_value();
      expect_line_end();
    }
  }

  /// Column by column; a mirrored array holds its lower triangle.
  void read_array() {
    expect_line_end();
    for (int column = 0; column < header_.columns; ++column) {
      const int top = header_.mirrored ? column + static_cast<int>(header_.skew) : 0;
      for (int row = top; row < header_.rows; ++row) {
        if (read_value()) add(row, column);
      }
    }
  }

  Scanner scanner_;
  MatrixHeader header_;
  std::vector<Edge> edges_;
};

}  // namespace

bool looks_like_matrix_market(const TextFile& file) {
  const std::string_view start = Scanner(file).word("a banner");
  return file.name.ends_with(".mtx") || start.starts_with("%%") ||
         lower_case(start).starts_with("%matrix");
}

Instance read_matrix_market(const TextFile& file, bool skip_unassignable) {
  Instance instance = MatrixReader(file).read();
  for (int job = 0; job < instance.jobs() && !skip_unassignable; ++job) {
    if (instance.eligible(job).empty()) {
      file.fail(0, unassignable(fmt::format("job {} (row {})", job, job + 1)));
    }
  }
  return instance;
}

}  // namespace fairgrid::semi_matching
