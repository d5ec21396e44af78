// A table with a row for each job, and columns that the options name as rules.
#include <fmt/format.h>

#include <set>

#include "algorithms/core/names.hpp"
#include "io/instances/balance.hpp"
#include "io/table/json_table.hpp"
#include "io/table/numbering.hpp"
#include "io/table/timings.hpp"
#include "io/text/units.hpp"

namespace fairgrid::balance {
namespace {

class RuleTable {
 public:
  RuleTable(const TextFile& file, const Settings& options)
      : file_(file), options_(options), table_(file, options, TableShape::list) {
    draft_.machines = given_machines(file, options);
  }

  Draft read() {
    const std::vector<std::size_t> together = rule_columns("together");
    const std::vector<std::size_t> apart = rule_columns("apart");
    const std::vector<std::size_t> allowed = rule_columns("allowed");
    const std::vector<std::size_t> current = rule_columns("current");
    if (allowed.size() > 1 || current.size() > 1)
      throw InputError("--allowed and --current take one column each");
    const std::size_t size_column = read_amounts();
    read_names(size_column);
    for (std::size_t row = 0; row < table_.rows(); ++row) rows_.emplace_back(row);
    if (options_.has("tests")) follow_todays_list();
    for (const std::size_t column : together) add_groups(column, draft_.instance.together);
    for (const std::size_t column : apart) add_groups(column, draft_.instance.apart);
    if (draft_.machines.names.empty()) name_machines(current, allowed);
    for (const std::size_t column : allowed) read_allowed(column);
    for (const std::size_t column : current) read_current(column);
    return std::move(draft_);
  }

 private:
  /// A heading may hold a comma itself.
  std::vector<std::size_t> rule_columns(std::string_view option) {
    if (!options_.has(option)) return {};
    const std::string& text = options_.text(option);
    std::vector<std::size_t> columns;
    for (const std::string_view name :
         table_.find_heading(text) ? std::vector<std::string_view>{text} : parts_between(text, ','))
      columns.push_back(*rules_.insert(table_.column_named(name)).first);
    return columns;
  }

  std::map<std::size_t, GivenAmounts> limits() {
    std::map<std::size_t, GivenAmounts> limits;
    for (std::size_t column = 0; column < table_.columns(); ++column) {
      if (auto given = take_column(draft_.machines, table_.heading(column)))
        limits[column] = std::move(*given);
    }
    if (!options_.has("limit")) return limits;
    for (const std::string_view part : parts_between(options_.text("limit"), ',')) {
      const std::size_t mark = part.rfind('=');
      if (mark == part.npos)
        throw InputError("--limit takes COLUMN=AMOUNT, as in cpu=10, not " + excerpt(part));
      const GivenAmounts given = given_amount(trimmed(part.substr(mark + 1)), "--limit");
      GivenAmounts& limit =
          limits.try_emplace(table_.column_named(part.substr(0, mark)), given).first->second;
      std::ranges::replace(limit.values, GivenAmounts::unlimited, given.values[0]);
    }
    return limits;
  }

  /// Returns the column of sizes. It has a limit of its own only if no other could hold them.
  std::size_t read_amounts() {
    std::map<std::size_t, GivenAmounts> limited = limits();
    std::vector<std::size_t>& candidates = table_.value_columns;
    std::erase_if(candidates, [&](std::size_t column) { return rules_.contains(column); });
    if (std::ranges::any_of(candidates, [&](std::size_t column) {
          const ColumnContents held = table_.contents(column);
          return !limited.contains(column) && held.numbers + held.measures > 0;
        }))
      std::erase_if(candidates, [&](std::size_t column) { return limited.contains(column); });
    const std::size_t size_column = only_value_column(table_, "the size");
    draft_.source = table_.source_text(size_column);
    draft_.sizes = table_.amounts({size_column}, "a size", EmptyCells::refused, has_exact_sum);
    for (auto& [column, limit] : limited) {
      rules_.insert(column);
      const std::string name = table_.has_header() ? std::string(table_.heading(column))
                                                   : "column " + table_.column_label(column);
      draft_.resources.push_back(
          {name, table_.amounts({column}, "a need", EmptyCells::refused, has_exact_sum),
           std::move(limit)});
    }
    return size_column;
  }

  /// Where the names are a rule's groups, or repeat beside a rule, another column names the jobs,
  /// or else the first few do together.
  void read_names(std::size_t size_column) {
    if (!table_.name_column || options_.has("name_column") || rules_.empty() ||
        !table_.first_unfit_name(*table_.name_column)) {
      draft_.job_names = table_.row_names();
      return;
    }
    for (std::size_t column = 0; column < table_.columns(); ++column) {
      if (column == size_column || rules_.contains(column) || table_.contents(column).words == 0 ||
          table_.first_unfit_name(column))
        continue;
      draft_.job_names = table_.names_in(column);
      return;
    }
    std::vector<std::string>& names = draft_.job_names;
    names.resize(table_.rows());
    for (std::size_t column = 0; column < table_.columns(); ++column) {
      if (column == size_column) continue;
      for (std::size_t row = 0; row < table_.rows(); ++row)
        names[row].append(names[row].empty() ? "" : " ").append(table_.cell(row, column));
      if (std::set<std::string_view>(names.begin(), names.end()).size() == names.size()) return;
    }
    for (std::size_t row = 0; row < table_.rows(); ++row)
      names[row] += fmt::format(" (line {})", table_.line(row));
  }

  void follow_todays_list() {
    if (draft_.job_names.empty()) file_.fail(0, "--tests needs a file that names its jobs");
    rows_ = match_todays_list(file_, options_, draft_.job_names);
    draft_.sizes = with_median_for_new(draft_.sizes, rows_);
    for (GivenResource& resource : draft_.resources)
      resource.needs = with_median_for_new(resource.needs, rows_);
  }

  /// Empty for a job that has no row, or no value.
  [[nodiscard]] std::string_view cell(std::size_t job, std::size_t column) const {
    const std::string_view text = rows_[job] ? table_.cell(*rows_[job], column) : "";
    return text == "-" ? "" : text;
  }

  /// Names between commas, semicolons or pipes, or between blanks unless it is one machine's name.
  [[nodiscard]] std::vector<std::string_view> listed_in(std::string_view text) const {
    if (std::ranges::count(draft_.machines.names, text) > 0) return {text};
    const std::size_t mark = text.find_first_of(std::string{list_separator, ',', ';', '|'});
    std::vector<std::string_view> names = parts_between(text, mark == text.npos ? ' ' : text[mark]);
    std::erase(names, "");
    return names;
  }

  void add_groups(std::size_t column, std::vector<std::vector<int>>& groups) const {
    std::vector<std::string> values;
    Numbering number_of(values);
    std::vector<std::vector<int>> found;
    for (int job = 0; job < std::ssize(rows_); ++job) {
      for (const std::string_view value : parts_between(cell(job, column), list_separator)) {
        if (value.empty()) continue;
        const std::size_t group = number_of(value);
        found.resize(values.size());
        if (found[group].empty() || found[group].back() != job) found[group].push_back(job);
      }
    }
    for (std::vector<int>& jobs : found) {
      if (jobs.size() > 1) groups.push_back(std::move(jobs));
    }
  }

  /// From the columns that mention machines, unless those are numbers from 0.
  void name_machines(const std::vector<std::size_t>& current,
                     const std::vector<std::size_t>& allowed) {
    std::set<std::pair<std::size_t, std::string_view>> mentioned;
    for (std::size_t job = 0; job < rows_.size(); ++job) {
      std::vector<std::string_view> names =
          allowed.empty() ? std::vector<std::string_view>() : listed_in(cell(job, allowed[0]));
      if (!current.empty() && !cell(job, current[0]).empty())
        names.push_back(cell(job, current[0]));
      // Shorter names first, so that node9 comes before node10.
      for (const std::string_view name : names) mentioned.emplace(name.size(), name);
    }
    GivenMachines& machines = draft_.machines;
    const auto is_number = [&](const auto& name) {
      return std::cmp_less(plain_count(name.second).value_or(UINT32_MAX),
                           machines.count.value_or(0));
    };
    if (std::ranges::all_of(mentioned, is_number)) return;
    std::vector<std::string> names;
    names.reserve(mentioned.size());
    for (const auto& [length, name] : mentioned) names.emplace_back(name);
    if (std::ssize(names) > machines.count.value_or(INT32_MAX)) {
      file_.fail(
          0, fmt::format("the table names {}, more than {}; say with --machines A,B which remain",
                         count_text(std::ssize(names), "machine"), *machines.count));
    }
    for (int added = 1; std::ssize(names) < machines.count.value_or(0); ++added) {
      const std::string name = fmt::format("new {}", added);
      if (!mentioned.contains({name.size(), name})) names.push_back(name);
    }
    machines.count = static_cast<int>(names.size());
    machines.names = std::move(names);
  }

  [[nodiscard]] std::optional<int> machine_named(std::string_view name) {
    const std::vector<std::string>& names = draft_.machines.names;
    if (names.empty()) return plain_count(name);
    for (std::size_t at = machine_numbers_.size(); at < names.size(); ++at)
      machine_numbers_[names[at]] = at;
    const auto found = machine_numbers_.find(name);
    return found == machine_numbers_.end() ? std::nullopt : std::optional(found->second);
  }

  void read_allowed(std::size_t column) {
    for (std::size_t job = 0; job < rows_.size(); ++job) {
      std::set<int> machines;
      for (const std::string_view name : listed_in(cell(job, column))) {
        const std::optional<int> machine = machine_named(name);
        if (!machine)
          table_.fail(*rows_[job], column, unknown_name("machine", name, draft_.machines.names));
        machines.insert(*machine);
      }
      draft_.instance.allowed.emplace_back();
      if (!machines.empty())
        draft_.instance.allowed.back().emplace(machines.begin(), machines.end());
    }
  }

  void read_current(std::size_t column) {
    for (int job = 0; job < std::ssize(rows_); ++job) {
      const std::string_view name = cell(job, column);
      draft_.instance.current.push_back(name.empty() ? no_machine
                                                     : machine_named(name).value_or(gone_machine));
      if (draft_.instance.current.back() != gone_machine) continue;
      draft_.gone_from[job] = name;
      file_.note(
          0, fmt::format("{} is not among the machines, so its jobs have to move", excerpt(name)));
    }
  }

  const TextFile& file_;
  const Settings& options_;
  Table table_;
  Draft draft_;
  std::set<std::size_t> rules_;
  TimedRows rows_;
  std::map<std::string, int, std::less<>> machine_numbers_;
};

}  // namespace

LoadedInstance read_table(const TextFile& file, const Settings& options) {
  Draft draft = RuleTable(file, options).read();
  return completed(std::move(draft), file, options);
}

}  // namespace fairgrid::balance
