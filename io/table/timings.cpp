#include "io/table/timings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "io/table/input_file.hpp"
#include "io/table/timing_sums.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// Tools print floats in full, and no test is timed more finely.
constexpr int timing_decimals = 6;

std::string decimal_text(const Decimal& number) {
  const int decimals = std::max(0, -number.exponent);
  std::string digits = fmt::format("{:0{}}", number.digits, decimals + 1);
  return decimals == 0 ? digits.append(number.exponent, '0')
                       : digits.insert(digits.size() - decimals, ".");
}

/// "tests/test_db.py::TestLoad::test_one", cut to its file or class if that is asked for.
std::string_view job_in(std::string_view test, std::string_view sum_by) {
  if (sum_by.empty() || sum_by == "test") return test;
  return test.substr(
      0, sum_by == "class" ? test.substr(0, test.find('[')).rfind("::") : test.find("::"));
}

/// Lines such as "9.00s call     tests/test_db.py::test_load", amid any others.
std::optional<TimingSums> pytest_sums(const TextFile& file, std::string_view sum_by) {
  constexpr std::array<std::string_view, 3> phases{"s call ", "s setup ", "s teardown "};
  if (std::ranges::none_of(phases,
                           [&](auto phase) { return file.text.find(phase) != std::string::npos; }))
    return std::nullopt;
  TimingSums sums{.form = "pytest's durations"};
  bool has_title = false;
  bool has_others = false;
  std::size_t number = 0;
  for (const std::string_view line : parts_between(file.text, '\n')) {
    ++number;
    const std::size_t end = std::min(line.find_first_not_of("0123456789."), line.size());
    const auto* const phase =
        std::ranges::find_if(phases, [&](auto one) { return line.substr(end).starts_with(one); });
    const std::optional<Decimal> seconds = parse_amount(line.substr(0, end), '.');
    if (seconds && phase != phases.end()) {
      sums.add(job_in(trimmed(line.substr(end + phase->size())), sum_by), *seconds, number);
    } else if (line.starts_with('=') && line.find(" slowest ") != line.npos) {
      has_title = true;
      if (has_digit(line))
        file.note(number, "only the slowest tests are listed; --durations=0 lists all");
    } else if (line.starts_with('(') && line.find("s hidden.") != line.npos) {
      file.note(number, "pytest hid its quickest tests; --durations-min=0 lists them");
    } else {
      has_others = has_others || !line.empty();
    }
  }
  if (sums.entries.empty() || (has_others && !has_title)) return std::nullopt;
  return sums;
}

/// The word before the colon has a letter, or else the line could end in a time such as 3:45.
std::optional<TimingSums> log_sums(const TextFile& file, std::string_view sum_by) {
  TimingSums sums{.form = "a log of timings"};
  std::optional<std::size_t> repeated;
  std::size_t number = 1;
  for (std::string_view rest = file.text; !rest.empty(); ++number) {
    const std::string_view line = trimmed(rest.substr(0, rest.find('\n')));
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    if (line.empty() || line.starts_with("# ")) continue;
    const std::size_t colon = line.rfind(':');
    if (colon == line.npos || colon + 1 == line.size() || !is_digit(line[colon + 1]))
      return std::nullopt;
    const std::string_view name = line.substr(0, colon);
    const std::string word = lower_case(name.substr(name.find_last_of(" \t,;|\"") + 1));
    const std::optional<Decimal> seconds = parse_amount(line.substr(colon + 1), '.');
    if (!seconds || line.find_first_of(", \t", colon) != line.npos ||
        std::ranges::none_of(word, [](char letter) { return letter >= 'a' && letter <= 'z'; }))
      return std::nullopt;
    if (!sums.add(job_in(name, sum_by), *seconds, number) && !repeated) repeated = number;
  }
  if (sums.entries.empty()) return std::nullopt;
  if (repeated && sum_by.empty())
    file.note(*repeated, "the times of a name that comes again are added up");
  return sums;
}

std::optional<TimingSums> timing_sums(const TextFile& file, const Settings& options) {
  if (options.has("delimiter")) return std::nullopt;
  const std::string sum_by = options.has("sum_by") ? options.text("sum_by") : "";
  std::optional<TimingSums> sums =
      junit_sums(file, sum_by.empty() ? "file" : std::string_view(sum_by));
  if (!sums) sums = pytest_sums(file, sum_by);
  if (!sums) sums = log_sums(file, sum_by);
  if (!sums && !sum_by.empty())
    file.note(0, "this is no report of tests, so --sum-by has no effect");
  if (!sums) return std::nullopt;
  for (TimingSums::Entry& entry : sums->entries)
    entry.amount = entry.amount.rounded(timing_decimals);
  return sums;
}

/// A list's amounts by name, and their kind.
std::pair<TimingSums, AmountKind> list_sums(const TextFile& file, const Settings& options) {
  if (auto sums = timing_sums(file, options)) return {std::move(*sums), AmountKind::duration};
  if (trimmed(file.text).empty()) file.fail(1, "the file is empty");
  const Table table(file, options, TableShape::list);
  const std::vector<std::string> names = table.row_names();
  if (names.empty()) file.fail(0, "to be one of several files, it must name its jobs");
  const ScaledAmounts amounts = table.amounts({only_value_column(table, "the size")}, "a size",
                                              EmptyCells::refused, has_exact_sum);
  TimingSums sums;
  for (std::size_t row = 0; row < names.size(); ++row)
    sums.add(names[row], {amounts.values[row], -amounts.decimals});
  return {std::move(sums), amounts.units.kind};
}

std::string quoted_cell(std::string_view text) {
  std::string cell = "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

std::string_view without_dot_folder(std::string_view path) {
  return path.substr(path.starts_with("./") ? 2 : 0);
}

}  // namespace

std::optional<TableFrame> timings_frame(const TextFile& file, const Settings& options) {
  const std::optional<TimingSums> sums = timing_sums(file, options);
  if (!sums) return std::nullopt;
  if (sums->entries.empty()) file.fail(0, "the report holds no tests");
  TableFrame frame{.delimiter = Delimiter::comma, .form = sums->form, .keys_name_rows = true};
  for (const auto& [name, seconds, line] : sums->entries)
    frame.records.add_row(file, {name, decimal_text(seconds) + 's'}, line);
  return frame;
}

TextFile joined_lists(const std::vector<TextFile>& files, Settings& options) {
  TextFile joined{fmt::format("{} and {} more", files[0].name, files.size() - 1)};
  TimingSums all;
  std::optional<AmountKind> kind;
  for (const TextFile& file : files) {
    const auto [sums, its_kind] = list_sums(file, options);
    if (its_kind != kind.value_or(its_kind)) {
      file.fail(0, fmt::format("a size is {} here, but {} in {}", kind_text(its_kind),
                               kind_text(*kind), files[0].name));
    }
    kind = its_kind;
    for (const TimingSums::Entry& entry : sums.entries) {
      if (!all.add(entry.name, entry.amount))
        joined.note(0, "the sizes of a name in several files are added up");
    }
    for (const std::string& note : file.named_notes()) joined.note(0, note);
  }
  constexpr std::array units{"", "s", " B", "%"};
  joined.text = fmt::format("name,all {} files\n", files.size());
  for (const TimingSums::Entry& entry : all.entries)
    joined.text += fmt::format("{},{}{}\n", quoted_cell(entry.name), decimal_text(entry.amount),
                               units.at(static_cast<int>(*kind)));

  Settings rest{{"delimiter", "comma"}, {"decimal", "point"}, {"header", "yes"},
                {"name_column", "1"},   {"column", "2"},      {"last_row", "data"},
                {"totals", "keep"}};
  const std::vector<Parameter> applied = with_table_options({column_option()});
  for (const auto& [name, value] : options) {
    if (std::ranges::count(applied, name, &Parameter::name) == 0) rest.set(name, value);
  }
  options = std::move(rest);
  return joined;
}

TimedRows match_todays_list(const TextFile& timings, const Settings& options,
                            std::vector<std::string>& names) {
  const TextFile list = read_side_file(options, "tests");
  std::unordered_map<std::string_view, std::size_t> row_of;
  for (std::size_t row = 0; row < names.size(); ++row)
    row_of.emplace(without_dot_folder(names[row]), row);
  // Timings by file meet a list of single tests at the file.
  const bool by_file = std::ranges::none_of(
      names, [](const std::string& name) { return name.find("::") != name.npos; });
  const std::string sum_by = options.has("sum_by") ? options.text("sum_by") : by_file ? "file" : "";
  std::unordered_set<std::string_view> seen;
  std::vector<std::string> today;
  TimedRows rows;
  for (const std::string_view line : parts_between(list.text, '\n')) {
    // What follows the tests in the output of pytest --collect-only -q.
    if (line.starts_with("===") || line.find(" collected in ") != line.npos ||
        line.find(" deselected) in ") != line.npos)
      break;
    const std::string_view name = job_in(line, sum_by);
    if (name.empty() || !seen.insert(without_dot_folder(name)).second) continue;
    const auto row = row_of.find(without_dot_folder(name));
    rows.push_back(row == row_of.end() ? std::nullopt : std::optional(row->second));
    today.emplace_back(name);
  }
  if (today.empty()) throw InputError(list.name + " lists no tests");
  const auto added = std::ranges::count(rows, std::optional<std::size_t>());
  if (const auto gone = std::ssize(names) - (std::ssize(rows) - added); gone > 0)
    timings.note(0, fmt::format("left out, as {} no longer lists them: {}", list.name,
                                count_text(gone, "job")));
  if (added > 0)
    timings.note(
        0, fmt::format("given the median size, as they are new: {}", count_text(added, "job")));
  if (added == std::ssize(rows))
    timings.note(0, fmt::format("no name matches: compare {} with {}", excerpt(today[0]),
                                excerpt(names[0])));
  names = std::move(today);
  return rows;
}

ScaledAmounts with_median_for_new(const ScaledAmounts& amounts, const TimedRows& rows) {
  std::vector<std::int64_t> known;
  for (const auto& row : rows) {
    if (row) known.push_back(amounts.values[*row]);
  }
  const bool has_new = known.size() < rows.size();
  if (known.empty()) known = amounts.values;
  std::ranges::sort(known);
  const std::int64_t middle_two = known[(known.size() - 1) / 2] + known[known.size() / 2];
  // A median between two whole amounts needs one more decimal.
  const int scale = has_new && middle_two % 2 == 1 && amounts.decimals < timing_decimals ? 10 : 1;
  ScaledAmounts result{.decimals = amounts.decimals + scale / 10, .units = amounts.units};
  for (const auto& row : rows)
    result.values.push_back(row ? scale * amounts.values[*row] : scale * middle_two / 2);
  return result;
}

}  // namespace fairgrid
