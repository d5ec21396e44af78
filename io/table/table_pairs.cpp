// A long table has a row for each pair of a job and a machine, where a matrix has a cell.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "io/table/table_layout.hpp"
#include "io/text/cell_count.hpp"

namespace fairgrid {
namespace {

/// Enough rows to tell numbers that name things from times.
constexpr std::size_t rows_compared = 5000;

constexpr std::string_view pair_choice =
    "for a row to each pair of a job and a machine, say --job-column and --machine-column";

/// Whether the values are all those from 0 or 1 up to some number.
bool is_full_range(const std::set<std::uint32_t>& values) {
  return *values.begin() <= 1 && *values.rbegin() - *values.begin() + 1 == values.size();
}

/// Whether the first two columns are whole numbers that recur as those of jobs and machines would.
bool starts_with_numbered_pairs(const TableLayout& table) {
  std::set<std::uint32_t> firsts;
  std::set<std::uint32_t> seconds;
  std::set<std::pair<std::uint32_t, std::uint32_t>> pairs;
  std::array<bool, 2> ascends{true, true};
  for (std::size_t row = 0; row < std::min(table.rows(), rows_compared); ++row) {
    const auto first = plain_count(table.cell(row, 0));
    const auto second = plain_count(table.cell(row, 1));
    if (!first || !second || !pairs.emplace(*first, *second).second) return false;
    ascends[0] = ascends[0] && (firsts.empty() || *first >= *firsts.rbegin());
    ascends[1] = ascends[1] && (seconds.empty() || *second >= *seconds.rbegin());
    firsts.insert(*first);
    seconds.insert(*second);
  }
  const bool in_order = ascends[0] || ascends[1];
  const bool sampled = table.rows() > rows_compared;
  if (std::max(firsts.size(), seconds.size()) == pairs.size() && !sampled) return false;
  if (firsts.size() * seconds.size() == pairs.size()) return true;
  const bool from_one = is_full_range(firsts) && is_full_range(seconds);
  const bool repetitive = 3 * std::max(firsts.size(), seconds.size()) <= 2 * pairs.size();
  // A small matrix of small times has distinct pairs by chance, but seldom in order.
  constexpr std::size_t rows_beyond_chance = 12;
  return in_order ? from_one || repetitive || (sampled && is_full_range(firsts))
                  : from_one && table.rows() >= rows_beyond_chance;
}

std::optional<PairColumns> headed_pairs(const TableLayout& table) {
  std::optional<std::size_t> job = table.given_column("job_column");
  std::optional<std::size_t> machine = table.given_column("machine_column");
  std::size_t machine_headings = 0;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    if (!job && column != machine && heads_jobs(table.heading(column))) job = column;
    if (column == job || !heads_machines(table.heading(column))) continue;
    if (!machine) machine = column;
    ++machine_headings;
  }
  if (job && job == machine)
    table.file().fail(0, "--job-column and --machine-column name one column");
  if (table.options().has("machine_column") && !job) job = machine == 0U ? 1 : 0;
  if (!job || !machine) return std::nullopt;
  // A matrix too may call a machine "Server", but its jobs stand once.
  if (!table.options().has("machine_column") && table.contents(*machine).words == 0 &&
      !table.first_unfit_name(*job) &&
      (machine_headings > 1 || !heads_amounts(table.heading(table.columns() - 1)))) {
    return std::nullopt;
  }
  return PairColumns{*job, *machine};
}

}  // namespace

std::optional<PairColumns> find_pairs(const TableLayout& table) {
  // Whoever names the column of names has a matrix.
  if (table.options().has("name_column") && !table.options().has("machine_column"))
    return std::nullopt;
  if (const auto headed = headed_pairs(table)) return headed;
  if (table.options().has("job_column") || table.columns() != 3) return std::nullopt;
  const auto is_text = [&](std::size_t column) {
    const ColumnContents held = table.contents(column);
    return held.words > held.numbers + held.measures && !held.mostly_unreadable();
  };
  const bool named_pairs = is_text(1) && !is_text(2) && table.first_unfit_name(0);
  if (named_pairs && (heads_machines(table.heading(0)) || heads_jobs(table.heading(1)))) {
    return PairColumns{1, 0};
  }
  if (named_pairs &&
      (!table.has_header() || heads_jobs(table.heading(0)) || heads_machines(table.heading(1)))) {
    return PairColumns{0, 1};
  }
  if (named_pairs || (heads_jobs(table.heading(0)) && table.first_unfit_name(0) &&
                      starts_with_numbered_pairs(table))) {
    ask_about(table.file(), table.top_line(),
              fmt::format("the names in column {} recur; {}", table.column_label(0), pair_choice));
  }
  // "M1,M2,M3" heads a matrix.
  if (!has_digit(table.heading(2)) && starts_with_numbered_pairs(table)) {
    ask_about(table.file(), table.top_line(),
              fmt::format("the first two columns could hold times, or number jobs and "
                          "machines; {}, as in --job-column 1 --machine-column 2; for "
                          "a matrix, say --name-column none",
                          pair_choice));
  }
  return std::nullopt;
}

}  // namespace fairgrid
