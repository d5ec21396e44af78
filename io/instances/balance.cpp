#include "io/instances/balance.hpp"

#include <fmt/format.h>

#include <memory>
#include <numeric>

#include "io/instances/forms.hpp"
#include "io/instances/summary.hpp"
#include "io/text/units.hpp"

namespace fairgrid::balance {
namespace {

constexpr int most_speed_decimals = 6;

int decimals_in(const GivenAmounts& given) {
  int decimals = 0;
  for (const Decimal& value : given.values) decimals = std::max(decimals, -value.exponent);
  return decimals;
}

/// Beside times in bare seconds, a bare number can only be seconds.
void check_kind(const GivenAmounts& given, const AmountUnits& units, std::string_view what) {
  const bool is_void =
      std::ranges::all_of(given.values, [](const Decimal& one) { return one.digits <= 0; });
  if (given.kind == units.kind || is_void ||
      (given.kind == AmountKind::plain && units.style == "1s"))
    return;
  throw InputError(fmt::format("{} is {}, but each job has {}; give both a unit, or neither", what,
                               kind_text(given.kind), kind_text(units.kind)));
}

/// Sums are whole, so a limit on them is rounded down.
PerMachine whole_limits(const GivenAmounts& given, int decimals) {
  PerMachine limits;
  for (Decimal value : given.values) {
    for (; value.exponent < -decimals; ++value.exponent) value.digits /= 10;
    limits.values.push_back(value.digits < 0 ? no_limit
                                             : value.scaled(decimals).value_or(no_limit));
  }
  return limits;
}

PerMachine whole_amounts(const GivenAmounts& given, int decimals, Size otherwise,
                         std::string_view what, const TextFile& file) {
  if (decimals_in(given) > decimals)
    file.note(0, fmt::format("{} are rounded to {} decimals", what, decimals));
  PerMachine amounts;
  for (const Decimal& value : given.values) {
    const auto whole = value.digits < 0 ? otherwise : value.rounded(decimals).scaled(decimals);
    if (!whole)
      throw InputError(fmt::format("{} are too large: in their last digit they pass 2^53", what));
    amounts.values.push_back(*whole);
  }
  return amounts;
}

/// Gives the sizes more decimals, as far as they then stay well below 2^53.
void refine(ScaledAmounts& sizes, int decimals) {
  __int128_t total = std::accumulate(sizes.values.begin(), sizes.values.end(), __int128_t{1});
  for (; sizes.decimals < std::min(decimals, 9) && (total *= 10) < no_limit / 1000;
       ++sizes.decimals) {
    for (Size& size : sizes.values) size *= 10;
  }
}

void take_options(const Settings& options, Draft& draft) {
  Instance& instance = draft.instance;
  if (options.has("goal")) instance.goal = goal_named(options.text("goal"));
  instance.equal_counts = instance.equal_counts || options.flag("equal_counts");
  if (options.has("max_moves")) instance.max_moves = options.integer("max_moves");
  for (const std::string name : {"min_jobs", "max_jobs", "capacity"}) {
    if (!options.has(name)) continue;
    const GivenAmounts given = given_amount(to_text(*options.find(name)), "--" + name);
    GivenAmounts& column = draft.machines.columns[name];
    // A table of machines has the first word, and the option fills its empty cells.
    if (draft.machines.names.empty() || column.values.empty()) column = given;
    if (column.kind != given.kind)
      throw InputError("--capacity and the machines' table differ in their units");
    std::ranges::replace(column.values, GivenAmounts::unlimited, given.values[0]);
  }
}

void take_machines(const TextFile& file, Draft& draft) {
  Instance& instance = draft.instance;
  auto& columns = draft.machines.columns;
  for (const auto& [key, column] : columns) {
    if (is_machine_column(key)) continue;
    throw InputError(
        fmt::format("the machines' column {} is no column of the jobs, nor speed, "
                    "initial load, capacity, min jobs or max jobs",
                    excerpt(key)));
  }
  const GivenAmounts& speeds = columns["speed"];
  const int speed_decimals = std::min(decimals_in(speeds), most_speed_decimals);
  instance.speed_unit = *Decimal{1, 0}.scaled(speed_decimals);
  instance.speeds = whole_amounts(speeds, speed_decimals, instance.speed_unit, "the speeds", file);

  const GivenAmounts& initial = columns["initial_load"];
  const GivenAmounts& capacity = columns["capacity"];
  check_kind(initial, draft.sizes.units, "an initial load");
  check_kind(capacity, draft.sizes.units, "the capacity");
  refine(draft.sizes, std::max(decimals_in(initial), instance.speeds ? decimals_in(capacity) : 0));
  instance.initial_loads =
      whole_amounts(initial, draft.sizes.decimals, 0, "the initial loads", file);
  instance.capacity = whole_limits(capacity, draft.sizes.decimals);
  instance.min_jobs = whole_amounts(columns["min_jobs"], 0, 0, "min_jobs", file);
  instance.max_jobs = whole_limits(columns["max_jobs"], 0);
}

/// With no number of machines, the fewest are sought among as many as could be needed.
int machines_for(const Draft& draft, const TextFile& file) {
  if (draft.machines.count) return *draft.machines.count;
  const Instance& instance = draft.instance;
  if (instance.goal != Goal::fewest) file.fail(0, "say with --machines how many share these jobs");
  int machines = instance.jobs();
  for (const int machine : instance.current) machines = std::max(machines, machine + 1);
  for (const auto& listed : instance.allowed) {
    if (listed && !listed->empty()) machines = std::max(machines, std::ranges::max(*listed) + 1);
  }
  return machines;
}

}  // namespace

GivenAmounts given_amount(std::string_view text, std::string_view option) {
  const std::optional<Measure> given = parse_quantity(text, '.');
  if (!given || given->value.digits < 0 || text.find(',') != text.npos) {
    throw InputError(fmt::format("{} takes an amount such as 1000, 2.5, 90m or 4GiB, not {}",
                                 option, excerpt(text)));
  }
  if (std::ranges::count(text, ':') == 1) {
    throw InputError(fmt::format("{} {} could be hours or minutes; write 1:30:00 or 90m", option,
                                 excerpt(text)));
  }
  return {{given->value}, given->kind};
}

LoadedInstance completed(Draft draft, const TextFile& file, const Settings& options) {
  take_options(options, draft);
  take_machines(file, draft);
  Instance& instance = draft.instance;
  instance.sizes = std::move(draft.sizes.values);
  const auto wording =
      std::make_shared<Wording>(Wording{draft.job_names,
                                        draft.machines.names,
                                        std::move(draft.gone_from),
                                        {draft.sizes.decimals, draft.sizes.units.style}});
  for (auto& [name, needs, capacity] : draft.resources) {
    check_kind(capacity, needs.units, "the limit on " + name);
    instance.resources.push_back(
        {name, std::move(needs.values), whole_limits(capacity, needs.decimals)});
    wording->resources.push_back({needs.decimals, needs.units.style});
  }
  instance.machines = machines_for(draft, file);
  validate(instance);

  LoadedInstance loaded{.job_names = std::move(draft.job_names),
                        .machine_names = std::move(draft.machines.names),
                        .decimals = draft.sizes.decimals,
                        .amount_style = draft.sizes.units.style};
  const std::string total = total_text(instance.sizes, loaded);
  loaded.summary = draft.machines.count
                       ? summary_text(instance.jobs(), instance.machines, draft.source, total)
                       : fmt::format("{} from {}, {} in all", count_text(instance.jobs(), "job"),
                                     draft.source, total);
  // That objective counts machines, so the view alone knows the file's unit.
  if (instance.goal == Goal::fewest) {
    loaded.decimals = 0;
    loaded.amount_style.clear();
  }
  loaded.view = [wording](const Instance& solved, SolutionView machine_of) {
    return view_in(*wording, solved, machine_of);
  };
  loaded.rule_texts = [wording](const Instance& solved, std::span<const int> rules) {
    return rule_texts_in(*wording, solved, rules);
  };
  loaded.instance = std::move(instance);
  return loaded;
}

}  // namespace fairgrid::balance

fairgrid::Forms fairgrid::balance_forms() {
  using namespace balance;
  return {
      .readers = {json_form(balance::read_json), {balance::read_table}},
      .options = with_table_options(
          {Parameter::path("machines",
                           "a number; names: Ann,Ben; speeds: fast=2,slow=1; or a table"),
           Parameter::choice("goal", "the load to lower, raise or even out, or the fewest machines",
                             {goal_names.begin(), goal_names.end()}),
           Parameter::flag("equal_counts", "the machines' numbers of jobs differ by at most one",
                           false),
           Parameter::integer("min_jobs", "the fewest jobs on a machine", 0, most_jobs),
           Parameter::integer("max_jobs", "the most jobs on a machine", 0, most_jobs),
           Parameter::text("capacity", "the most load on a machine, such as 1000, 90m or 4GiB"),
           Parameter::text("limit", "the most of other columns on a machine: cpu=10,disk=1TB"),
           Parameter::text("together", "jobs with one value in this column share a machine"),
           Parameter::text("apart", "no two jobs with one value in this column share a machine"),
           Parameter::text("allowed", "the column that lists each job's machines; empty means any"),
           Parameter::text("current", "the column of each job's machine today"),
           Parameter::integer("max_moves", "the most jobs that may leave their current machine", 0,
                              most_jobs),
           Parameter::path("tests",
                           "a file of today's jobs, a line each; new ones get the median size"),
           column_option()}),
      .write = balance::to_json,
      .view = [](const balance::Instance& instance, SolutionView machine_of) {
        return view_in({}, instance, machine_of);
      }};
}
