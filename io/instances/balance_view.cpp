// Schedules and rules in the file's own names and units.
#include <fmt/format.h>

#include "algorithms/balance/rules.hpp"
#include "algorithms/core/names.hpp"
#include "algorithms/core/portable_math.hpp"
#include "io/instances/balance.hpp"
#include "io/table/amount_style.hpp"
#include "io/text/escape.hpp"
#include "io/text/json_output.hpp"
#include "io/text/units.hpp"

namespace fairgrid::balance {
namespace {

constexpr std::size_t most_names_in_a_rule = 12;
constexpr std::size_t most_moves_shown = 200;

std::string text_in(const Notation& notation, double amount) {
  return scaled_amount_text(amount, notation.decimals, notation.style);
}

Json figure_in(const Notation& notation, double amount) {
  return json_figure(amount / portable_pow(10, notation.decimals));
}

Notation notation_of(const Wording& wording, std::size_t resource) {
  return resource < wording.resources.size() ? wording.resources[resource] : Notation();
}

std::string label(const std::vector<std::string>& names, int index, std::string_view kind) {
  return index < std::ssize(names) ? one_line(names[index]) : fmt::format("{} {}", kind, index);
}

/// "a, b and c".
std::string labels(const std::vector<std::string>& names, std::span<const int> indices,
                   std::string_view kind, std::string_view last_link) {
  std::vector<std::string> shown;
  for (const int index : indices.first(std::min(indices.size(), most_names_in_a_rule)))
    shown.push_back(label(names, index, kind));
  if (shown.size() < indices.size())
    shown.push_back(fmt::format("{} more", indices.size() - shown.size()));
  if (shown.size() < 2) return join(shown, "");
  const std::string last = std::move(shown.back());
  shown.pop_back();
  return fmt::format("{} {} {}", join(shown, ", "), last_link, last);
}

void show_resources(const Wording& wording, const Instance& instance, SolutionView machine_of,
                    ScheduleView& view) {
  JsonObject json;
  for (std::size_t at = 0; at < instance.resources.size(); ++at) {
    const auto& [name, needs, capacity] = instance.resources[at];
    const Notation notation = notation_of(wording, at);
    std::vector<double> used(view.loads.size());
    for (int job = 0; job < instance.jobs(); ++job)
      used[machine_of[job]] += static_cast<double>(needs[job]);
    std::vector<Json> figures;
    for (int machine = 0; machine < std::ssize(used); ++machine) {
      view.remarks[machine] +=
          fmt::format(", {} {}", one_line(name), text_in(notation, used[machine]));
      if (const Size limit = capacity.of(machine, no_limit); limit != no_limit)
        view.remarks[machine] += " of " + text_in(notation, static_cast<double>(limit));
      figures.push_back(figure_in(notation, used[machine]));
    }
    json.set(name, figures);
  }
  if (!instance.resources.empty()) view.json.emplace_back("resources", Json(json).text());
}

void show_moves(const Wording& wording, const Instance& instance, SolutionView machine_of,
                ScheduleView& view) {
  const auto named = [](const std::vector<std::string>& names, int index) {
    return index < std::ssize(names) ? Json(names[index]) : Json(index);
  };
  std::vector<Json> moves;
  std::string lines;
  for (int job = 0; job < instance.jobs(); ++job) {
    if (!instance.is_move(job, machine_of[job])) continue;
    const int from = instance.current[job];
    const std::string gone = wording.gone_from.contains(job) ? wording.gone_from.at(job) : "gone";
    moves.push_back(JsonObject{{"job", named(wording.jobs, job)},
                               {"from", from < 0 ? Json(gone) : named(wording.machines, from)},
                               {"to", named(wording.machines, machine_of[job])}});
    if (moves.size() > most_moves_shown) continue;
    lines += fmt::format("\n    {}: {} -> {}", label(wording.jobs, job, "job"),
                         from < 0 ? one_line(gone) : label(wording.machines, from, "machine"),
                         label(wording.machines, machine_of[job], "machine"));
  }
  if (moves.size() > most_moves_shown) lines += "\n    and more; --json lists them all";
  view.footnote = '\n' + count_text(std::ssize(moves), "move") + lines;
  view.json.emplace_back("moves", Json(moves).text());
}

/// "at most 3 on each machine", or each machine's own.
std::string limit_text(const Wording& wording, const PerMachine& limit, const Notation& notation) {
  const auto text = [&](Size value) {
    return value == no_limit ? "any" : text_in(notation, static_cast<double>(value));
  };
  if (limit.is_uniform()) return text(limit.of(0, no_limit)) + " on each machine";
  std::vector<std::string> each;
  std::vector<int> machines;
  for (int machine = 0; machine < std::ssize(limit.values); ++machine) {
    each.push_back(text(limit.values[machine]) + " on " +
                   label(wording.machines, machine, "machine"));
    machines.push_back(machine);
  }
  return labels(each, machines, "", "and");
}

std::string rule_text(const Wording& wording, const Instance& instance, Rule rule) {
  const int index = rule.index;
  switch (rule.kind) {
    case Rule::Kind::equal_counts:
      return "the machines have equal counts of jobs";
    case Rule::Kind::min_jobs:
      return "the number of jobs is at least " + limit_text(wording, instance.min_jobs, {});
    case Rule::Kind::max_jobs:
      return "the number of jobs is at most " + limit_text(wording, instance.max_jobs, {});
    case Rule::Kind::capacity:
      return "the capacity is " + limit_text(wording, instance.capacity, wording.sizes);
    case Rule::Kind::max_moves:
      return "there may be at most " + count_text(*instance.max_moves, "move");
    case Rule::Kind::resource:
      return fmt::format(
          "the limit on {} is {}", one_line(instance.resources[index].name),
          limit_text(wording, instance.resources[index].capacity, notation_of(wording, index)));
    case Rule::Kind::together:
      return labels(wording.jobs, instance.together[index], "job", "and") + " stay together";
    case Rule::Kind::apart:
      return labels(wording.jobs, instance.apart[index], "job", "and") + " stay apart";
    default:
      const std::vector<int>& machines = *instance.allowed[index];
      return label(wording.jobs, index, "job") +
             (machines.empty()
                  ? " is allowed on no machine"
                  : " is allowed only on " + labels(wording.machines, machines, "machine", "or"));
  }
}

}  // namespace

ScheduleView view_in(const Wording& wording, const Instance& instance, SolutionView machine_of) {
  constexpr std::array names{"largest load", "smallest load", "spread", "machines used"};
  const bool hides_idle = instance.goal == Goal::fewest && wording.machines.empty();
  const int shown = hides_idle ? std::ranges::max(machine_of) + 1 : instance.machines;
  std::vector<Size> work(shown);
  std::vector<Size> counts(shown);
  for (int job = 0; job < instance.jobs(); ++job) {
    work[machine_of[job]] += instance.sizes[job];
    ++counts[machine_of[job]];
  }
  ScheduleView view{.objective_name = names.at(static_cast<int>(instance.goal))};
  std::vector<Json> loads;
  for (int machine = 0; machine < shown; ++machine) {
    const double load = view.loads.emplace_back(instance.load(machine, work[machine]));
    view.load_texts.push_back(text_in(wording.sizes, load));
    loads.push_back(figure_in(wording.sizes, load));
    const Size capacity = instance.capacity.of(machine, no_limit);
    view.remarks.push_back(
        (capacity == no_limit
             ? ""
             : "of " + text_in(wording.sizes, static_cast<double>(capacity)) + ", ") +
        count_text(counts[machine], "job"));
  }
  view.json.emplace_back("loads", Json(loads).text());
  show_resources(wording, instance, machine_of, view);
  if (!instance.current.empty()) show_moves(wording, instance, machine_of, view);
  return view;
}

std::vector<std::string> rule_texts_in(const Wording& wording, const Instance& instance,
                                       std::span<const int> rules) {
  const std::vector<Rule> all = rules_of(instance);
  std::vector<std::string> texts;
  for (const int rule : rules) texts.push_back(rule_text(wording, instance, all[rule]));
  return texts;
}

}  // namespace fairgrid::balance
