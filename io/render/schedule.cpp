#include "io/render/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/core/names.hpp"
#include "algorithms/core/portable_math.hpp"
#include "io/render/times.hpp"
#include "io/table/amount_style.hpp"
#include "io/text/columns_of_text.hpp"
#include "io/text/escape.hpp"
#include "io/text/json_output.hpp"
#include "io/text/letters.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t most_rows_shown = 200;
constexpr std::size_t most_names_shown = 500;

/// Unnamed things are numbered from 0, as in the solution itself.
std::string name_of(const std::vector<std::string>& names, std::size_t index,
                    std::string_view kind = "") {
  return index < names.size() ? names[index] : fmt::format("{}{}", kind, index);
}

std::optional<double> in_units(const SolvedInstance& solved, std::optional<double> amount) {
  if (!amount) return std::nullopt;
  return *amount / portable_pow(10, solved.loaded.decimals);
}

std::string amount_text(const SolvedInstance& solved, double amount) {
  return scaled_amount_text(amount, solved.loaded.decimals, solved.loaded.amount_style);
}

std::optional<ScheduleView> view_of(const SolvedInstance& solved) {
  if (!solved.solution) return std::nullopt;
  if (solved.loaded.view) return solved.loaded.view(solved.loaded.instance, *solved.solution);
  if (!solved.problem.forms.view) return ScheduleView{.objective_name = "objective"};
  return solved.problem.forms.view(solved.loaded.instance, *solved.solution);
}

std::string wrapped(const std::vector<std::string>& names, std::size_t total) {
  std::string text;
  std::string line = "   ";
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (line.size() > 3 && text_width(line) + text_width(names[index]) > 77) {
      text += std::exchange(line, "   ") + '\n';
    }
    line += ' ' + one_line(names[index]) + (index + 1 < total ? "," : "");
  }
  if (total > names.size()) line += fmt::format(" and {} more", count_text(total - names.size()));
  return total == 0 ? "" : text + line + '\n';
}

/// The first names of some list, and how long it is.
struct NameList {
  std::vector<std::string> names;
  std::size_t total = 0;

  void add(const std::vector<std::string>& known, std::size_t index) {
    if (++total <= most_names_shown) names.push_back(name_of(known, index));
  }
  [[nodiscard]] std::string text() const { return wrapped(names, total); }
};

std::vector<std::string> bar_lines(const SolvedInstance& solved, const ScheduleView& view) {
  constexpr int bar_width = 24;
  const auto& names = view.sequence ? solved.loaded.job_names : solved.loaded.machine_names;
  const double longest = view.loads.empty() ? 0 : std::ranges::max(view.loads);
  TextRows rows;
  for (std::size_t row = 0; row < std::min(view.loads.size(), most_rows_shown); ++row) {
    const auto filled = longest > 0 ? std::lround(bar_width * view.loads[row] / longest) : 0;
    std::string bar;
    for (int block = 0; block < bar_width; ++block) bar += block < filled ? "█" : "░";
    rows.push_back(
        {name_of(names, row, view.sequence ? "symbol " : "machine "), bar,
         row < view.load_texts.size() ? view.load_texts[row] : amount_text(solved, view.loads[row]),
         row < view.remarks.size() ? view.remarks[row] : ""});
  }
  const std::string text = aligned(rows, "llrl");
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size(); start += lines.back().size()) {
    lines.push_back(text.substr(start, text.find('\n', start) + 1 - start));
  }
  return lines;
}

std::string picture(const SolvedInstance& solved, const ScheduleView& view) {
  if (!solved.problem.forms.view) return fmt::format("solution: {}\n", join(*solved.solution, " "));
  const std::vector<std::string> lines = bar_lines(solved, view);
  std::vector<NameList> on_machine(lines.size());
  NameList others;
  for (std::size_t place = 0; place < solved.solution->size(); ++place) {
    const std::int32_t entry = (*solved.solution)[place];
    if (view.sequence || entry < 0) {
      others.add(solved.loaded.job_names, view.sequence ? entry : place);
    } else if (entry < std::ssize(lines)) {
      on_machine[entry].add(solved.loaded.job_names, place);
    }
  }
  std::string text;
  for (std::size_t row = 0; row < lines.size(); ++row) text += lines[row] + on_machine[row].text();
  if (view.loads.size() > lines.size()) {
    text += fmt::format("and {} more; -o writes them all\n",
                        count_text(view.loads.size() - lines.size()));
  }
  if (view.sequence) {
    text = fmt::format("A cycle of {}:\n{}\n{}", others.total, others.text(), text);
  } else if (others.total > 0) {
    text += "not assigned\n" + others.text();
  }
  return view.footnote.empty() ? text : text + view.footnote + '\n';
}

std::vector<std::string> conflict_texts(const SolvedInstance& solved) {
  if (!solved.loaded.rule_texts) return {};
  return solved.loaded.rule_texts(solved.loaded.instance, solved.conflict);
}

std::string conflict_text(const SolvedInstance& solved) {
  const std::vector<std::string> rules = conflict_texts(solved);
  if (rules.empty()) return "no schedule exists";
  std::string text = "no schedule exists: the rules cannot be met. ";
  text += rules.size() == 1 ? "This one alone is too much:" : "These conflict:";
  for (std::size_t at = 0; at < std::min(rules.size(), most_rows_shown); ++at)
    text += "\n    " + rules[at];
  if (rules.size() > most_rows_shown) text += "\n    and more; --json lists them all";
  return text;
}

std::string conclusion(const SolvedInstance& solved, const std::optional<ScheduleView>& view) {
  const Verdict& verdict = solved;
  const std::string bound =
      !verdict.bound
          ? "no bound"
          : fmt::format("the best possible is at {} {}",
                        sense_of(solved.problem, solved.loaded.instance) == Sense::minimise
                            ? "least"
                            : "most",
                        amount_text(solved, *verdict.bound));
  if (verdict.conclusion == Conclusion::infeasible) return conflict_text(solved);
  if (verdict.conclusion == Conclusion::skipped)
    return "no schedule: the algorithm does not take this instance";
  if (!view) {
    return fmt::format("no schedule was found{}, though one may exist; {}",
                       solved.stopped ? " in time" : "", bound);
  }
  const std::string objective =
      view->objective_name + ": " + amount_text(solved, *verdict.objective);
  if (verdict.optimal) return objective + ", proven optimal";
  if (!verdict.bound || *verdict.bound == 0) return objective + "; " + bound;
  return fmt::format("{}; {} (gap {:.3g}%)", objective, bound,
                     100 * std::abs((*verdict.objective - *verdict.bound) / *verdict.bound));
}

}  // namespace

std::string schedule_text(const SolvedInstance& solved) {
  const std::optional<ScheduleView> view = view_of(solved);
  return fmt::format("{}{}\n{}, {}{}\n", view ? picture(solved, *view) + '\n' : "",
                     conclusion(solved, view), solved.algorithm, time_text(solved.seconds),
                     solved.stopped && !solved.optimal && solved.conclusion == Conclusion::none
                         ? "; stopped early, and a longer --time-limit may narrow the gap"
                         : "");
}

std::string schedule_json(const SolvedInstance& solved) {
  const Verdict& verdict = solved;
  JsonObject json{{"objective", json_figure(in_units(solved, verdict.objective))},
                  {"bound", json_figure(in_units(solved, verdict.bound))},
                  {"optimal", verdict.optimal},
                  {"algorithm", solved.algorithm},
                  {"seconds", solved.seconds},
                  {"stopped", solved.stopped}};
  for (const auto& [name, value] : verdict.metrics) json.set(name, json_figure(value));
  for (const auto& [name, text] : verdict.text_metrics) json.set(name, text);
  if (verdict.conclusion != Conclusion::none)
    json.set("verdict", std::string(conclusion_name(verdict.conclusion)));
  if (!solved.conflict.empty()) json.set("conflict", conflict_texts(solved));
  ScheduleView view = view_of(solved).value_or(ScheduleView());
  for (auto& [name, text] : view.json) json.set(name, Json::verbatim(std::move(text)));
  if (!solved.loaded.job_names.empty()) json.set("job_names", solved.loaded.job_names);
  if (!solved.loaded.machine_names.empty()) json.set("machine_names", solved.loaded.machine_names);
  json.set("solution", solved.solution);
  return json.line();
}

std::string schedule_csv(const SolvedInstance& solved) {
  const std::optional<ScheduleView> view = view_of(solved);
  if (view && !solved.problem.forms.view)
    return fmt::format("solution\n{}\n", join(*solved.solution, "\n"));
  const bool sequence = view && view->sequence;
  std::string csv = sequence ? "position,symbol\n" : "job,machine\n";
  for (std::size_t place = 0; view && place < solved.solution->size(); ++place) {
    const std::int32_t entry = (*solved.solution)[place];
    const auto& entry_names = sequence ? solved.loaded.job_names : solved.loaded.machine_names;
    csv += sequence ? std::to_string(place) : csv_text(name_of(solved.loaded.job_names, place));
    csv += ',' + (entry < 0 ? "" : csv_text(name_of(entry_names, entry))) + '\n';
  }
  return csv;
}

std::vector<double> schedule_loads(const SolvedInstance& solved) {
  std::vector<double> loads = view_of(solved).value_or(ScheduleView()).loads;
  for (double& load : loads) load /= portable_pow(10, solved.loaded.decimals);
  return loads;
}

std::string jobs_on_machine(const SolvedInstance& solved, std::string_view machine) {
  const ScheduleView view = *view_of(solved);
  if (view.sequence || view.loads.empty())
    throw InputError(solved.problem.name + " has no machines to choose from");
  const std::vector<std::string>& names = solved.loaded.machine_names;
  const auto named = std::ranges::find(names, machine);
  const std::size_t wanted =
      named != names.end() ? named - names.begin() : plain_count(machine).value_or(UINT32_MAX);
  if (wanted >= view.loads.size()) {
    throw InputError(names.empty()
                         ? fmt::format("there is no machine '{}': they are numbered 0 to {}",
                                       one_line(machine), view.loads.size() - 1)
                         : unknown_name("machine", machine, names));
  }
  std::string lines;
  for (std::size_t job = 0; job < solved.solution->size(); ++job) {
    if (std::cmp_equal((*solved.solution)[job], wanted))
      lines += one_line(name_of(solved.loaded.job_names, job)) + '\n';
  }
  return lines;
}

}  // namespace fairgrid
