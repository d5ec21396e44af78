// A long table has a row for each pair of a job and a machine, where a matrix has a cell.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "io/table/table.hpp"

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

}  // namespace

/// Whether the first two columns are whole numbers that recur as those of jobs and machines would.
bool Table::starts_with_numbered_pairs() const {
  std::set<std::uint32_t> firsts;
  std::set<std::uint32_t> seconds;
  std::set<std::pair<std::uint32_t, std::uint32_t>> pairs;
  std::array<bool, 2> ascends{true, true};
  for (std::size_t row = 0; row < std::min(rows(), rows_compared); ++row) {
    const auto first = plain_count(cell(row, 0));
    const auto second = plain_count(cell(row, 1));
    if (!first || !second || !pairs.emplace(*first, *second).second) return false;
    ascends[0] = ascends[0] && (firsts.empty() || *first >= *firsts.rbegin());
    ascends[1] = ascends[1] && (seconds.empty() || *second >= *seconds.rbegin());
    firsts.insert(*first);
    seconds.insert(*second);
  }
  const bool in_order = ascends[0] || ascends[1];
  const bool sampled = rows() > rows_compared;
  if (std::max(firsts.size(), seconds.size()) == pairs.size() && !sampled) return false;
  if (firsts.size() * seconds.size() == pairs.size()) return true;
  const bool from_one = is_full_range(firsts) && is_full_range(seconds);
  const bool repetitive = 3 * std::max(firsts.size(), seconds.size()) <= 2 * pairs.size();
  // A small matrix of small times has distinct pairs by chance, but seldom in order.
  constexpr std::size_t rows_beyond_chance = 12;
  return in_order ? from_one || repetitive || (sampled && is_full_range(firsts))
                  : from_one && rows() >= rows_beyond_chance;
}

std::optional<PairColumns> Table::headed_pairs() const {
  std::optional<std::size_t> job = given_column("job_column");
  std::optional<std::size_t> machine = given_column("machine_column");
  std::size_t machine_headings = 0;
  for (std::size_t column = 0; column < columns(); ++column) {
    if (!job && column != machine && heads_jobs(heading(column))) job = column;
    if (column == job || !heads_machines(heading(column))) continue;
    if (!machine) machine = column;
    ++machine_headings;
  }
  if (job && job == machine) file_.fail(0, "--job-column and --machine-column name one column");
  if (options_.has("machine_column") && !job) job = machine == 0U ? 1 : 0;
  if (!job || !machine) return std::nullopt;
  // A matrix too may call a machine "Server", but its jobs stand once.
  if (!options_.has("machine_column") && contents(*machine).words == 0 && !first_unfit_name(*job) &&
      (machine_headings > 1 || !heads_amounts(heading(columns() - 1)))) {
    return std::nullopt;
  }
  return PairColumns{*job, *machine};
}

std::optional<PairColumns> Table::find_pairs() const {
  // Whoever names the column of names has a matrix.
  if (options_.has("name_column") && !options_.has("machine_column")) return std::nullopt;
  if (const auto headed = headed_pairs()) return headed;
  if (options_.has("job_column") || columns() != 3) return std::nullopt;
  const auto is_text = [&](std::size_t column) {
    const Contents held = contents(column);
    return held.words > held.numbers + held.measures && !held.mostly_unreadable();
  };
  const bool named_pairs = is_text(1) && !is_text(2) && first_unfit_name(0);
  if (named_pairs && (heads_machines(heading(0)) || heads_jobs(heading(1)))) {
    return PairColumns{1, 0};
  }
  if (named_pairs && (!has_header() || heads_jobs(heading(0)) || heads_machines(heading(1)))) {
    return PairColumns{0, 1};
  }
  if (named_pairs ||
      (heads_jobs(heading(0)) && first_unfit_name(0) && starts_with_numbered_pairs())) {
    file_.fail(top_line(),
               fmt::format("the names in column {} recur; {}", column_label(0), pair_choice));
  }
  // "M1,M2,M3" heads a matrix.
  if (!has_digit(heading(2)) && starts_with_numbered_pairs()) {
    file_.fail(top_line(), fmt::format("the first two columns could hold times, or number jobs and "
                                       "machines; {}, as in --job-column 1 --machine-column 2; for "
                                       "a matrix, say --name-column none",
                                       pair_choice));
  }
  return std::nullopt;
}

std::vector<Parameter> with_pair_options(std::vector<Parameter> own) {
  own.push_back(Parameter::text("job_column", "the heading or number of the column of jobs"));
  own.push_back(
      Parameter::text("machine_column", "the heading or number of the column of machines"));
  return own;
}

}  // namespace fairgrid
