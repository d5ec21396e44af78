#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "algorithms/core/names.hpp"
#include "algorithms/core/problem.hpp"
#include "algorithms/fair_sequences/instance.hpp"
#include "algorithms/fair_sequences/sequence.hpp"
#include "io/instances/counted_list.hpp"
#include "io/instances/forms.hpp"
#include "io/instances/outline.hpp"
#include "io/instances/summary.hpp"
#include "io/table/table.hpp"
#include "io/text/json.hpp"
#include "io/text/scanner.hpp"
#include "io/text/units.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// Unnamed symbols then keep their numbers as names.
void leave_out_zeros(Instance& instance, LoadedInstance& loaded) {
  constexpr std::size_t most_named = 10;
  if (std::ranges::count(instance.priorities, 0) == 0) return;
  std::vector<std::string> kept;
  std::vector<std::string> dropped;
  for (int symbol = 0; symbol < instance.symbols(); ++symbol) {
    const std::string name =
        loaded.job_names.empty() ? std::to_string(symbol) : loaded.job_names[symbol];
    if (instance.priorities[symbol] > 0) {
      kept.push_back(name);
    } else if (dropped.size() <= most_named) {
      dropped.push_back(dropped.size() < most_named ? excerpt(name) : "and more");
    }
  }
  if (kept.empty()) throw InputError("every priority is 0");
  std::erase(instance.priorities, 0);
  loaded.job_names = std::move(kept);
  loaded.notes.push_back("left out, for a priority of 0: " + join(dropped, ", "));
}

LoadedInstance completed(Instance instance, const Settings& options, std::string_view source,
                         LoadedInstance loaded = {}) {
  if (options.has("max_length")) instance.max_length = options.integer("max_length");
  instance.exact_shares = instance.exact_shares || options.flag("exact_shares");
  leave_out_zeros(instance, loaded);
  if (instance.max_length == 0) {
    const bool is_short =
        std::ranges::max(instance.priorities) < largest_exact_integer / instance.symbols();
    instance.max_length =
        is_short ? std::min<Cost>(share_period(instance), longest_sequence) : longest_sequence;
  }
  validate(instance);
  loaded.summary = fmt::format(
      "{} for at most {} from {}, {} in all", count_text(instance.symbols(), "symbol"),
      count_text(instance.max_length, "place"), source, total_text(instance.priorities, loaded));
  loaded.instance = std::move(instance);
  return loaded;
}

LoadedInstance read_json(const TextFile& file, const Settings& options) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  root.allow_keys({"priorities", "max_length", "exact_shares"});
  Instance instance;
  if (const auto exact = root.find("exact_shares"))
    instance.exact_shares = exact->flag("exact_shares");
  for (const JsonValue priority : root.at("priorities").items("priorities")) {
    instance.priorities.push_back(priority.integer("a priority", 0, largest_exact_integer));
  }
  if (!options.has("max_length")) {
    const int shortest = std::clamp<int>(
        instance.symbols() - std::ranges::count(instance.priorities, 0), 1, most_symbols);
    instance.max_length =
        root.at("max_length")
            .integer("max_length, with a place for each symbol,", shortest, longest_sequence);
  }
  return completed(std::move(instance), options, "the JSON form");
}

/// Pessoa, Aloise and Cabral's form: n, TMAX / n, and the n priorities.
LoadedInstance read_original(const TextFile& file, const Settings& options) {
  Scanner scanner(file, '#');
  const int symbols = scanner.integer("the number of symbols", 1, most_symbols);
  const int multiplier = scanner.integer("the multiplier of n", 1, longest_sequence / symbols);
  scanner.expect_room_for(symbols, "priorities");
  Instance instance{std::vector<Cost>(symbols), symbols * multiplier};
  for (Cost& priority : instance.priorities) {
    priority = scanner.integer("a priority", 1, largest_exact_integer);
  }
  scanner.expect_end();
  return completed(std::move(instance), options, "the form of Pessoa, Aloise and Cabral");
}

/// A bare list of priorities begins with two numbers as well, but needs `max_length`. When that is
/// given, only the original's own layout counts: a number, a number, then a line of several.
bool looks_like_original(const TextFile& file, const Settings& options) {
  Scanner scanner(file, '#');
  bool own_lines = true;
  for (int word = 0; word < 2; ++word) {
    if (scanner.at_end()) return false;
    if (scanner.word("a number").find_first_not_of("+-0123456789") != std::string::npos) {
      return false;
    }
    own_lines = own_lines && scanner.at_line_end();
  }
  if (!options.has("max_length")) return true;
  if (!own_lines || scanner.at_end()) return false;
  scanner.word("a priority");
  return !scanner.at_line_end();
}

bool has_original_outline(const TextFile& file) {
  const auto [numbers, widths] = outline_of(file).value_or(Outline{});
  return widths[0] == 1 && widths[1] == 1 && widths[2] > 1 &&
         count_whole_numbers(file) == numbers[0] + 2;
}

LoadedInstance read_table(const TextFile& file, const Settings& options) {
  const std::optional<CountedList> list = counted_list(file, options, 0);
  const Table table = table_of_list(file, options, list);
  std::optional<std::size_t> column = table.find_column({"priority", "priorities"});
  if (!column || column == table.name_column || options.has("column")) {
    column = only_value_column(table, "the priority");
  }
  ScaledAmounts priorities =
      table.amounts({*column}, "a priority", EmptyCells::refused, [&](const ScaledAmounts& exact) {
        return !options.has("max_length") ||
               std::ranges::max(exact.values) <=
                   largest_exact_integer / options.integer("max_length");
      });
  LoadedInstance loaded{.job_names = table.row_names(),
                        .decimals = priorities.decimals,
                        .amount_style = priorities.units.style};
  if (!options.has("max_length") && !options.flag("exact_shares"))
    file.fail(0, "say with --max-length how long the cycle may be");
  // A length of 0 stands for the shortest with exact shares.
  return completed({std::move(priorities.values), 0}, options,
                   list ? list->form : table.source_text(*column), std::move(loaded));
}

ScheduleView view(const Instance& instance, SolutionView sequence) {
  std::vector<int> copies(instance.symbols());
  for (const int symbol : sequence) ++copies[symbol];
  const std::vector<int> gaps = longest_gaps(instance.symbols(), sequence);
  ScheduleView shown{.objective_name = "largest priority times gap", .sequence = true};
  constexpr double notable_percent = 5;
  const auto total =
      static_cast<double>(std::reduce(instance.priorities.begin(), instance.priorities.end()));
  for (int symbol = 0; symbol < instance.symbols(); ++symbol) {
    const double of_places = 100.0 * copies[symbol] / static_cast<double>(sequence.size());
    const double of_priorities = 100 * static_cast<double>(instance.priorities[symbol]) / total;
    shown.loads.push_back(static_cast<double>(instance.priorities[symbol] * gaps[symbol]));
    shown.remarks.push_back(
        fmt::format("{} of {} places ({:.3g}% for {:.3g}% of the priorities), longest gap {}",
                    copies[symbol], sequence.size(), of_places, of_priorities, gaps[symbol]));
    if (std::abs(of_places - of_priorities) > notable_percent)
      shown.footnote =
          "The shares of the places are not those of the priorities; --exact-shares makes them so.";
  }
  return shown;
}

std::string to_json(const Instance& instance) {
  return fmt::format(R"({{"priorities": [{}], "max_length": {}{}}})",
                     join(instance.priorities, ", "), instance.max_length,
                     instance.exact_shares ? R"(, "exact_shares": true)" : "");
}

}  // namespace
}  // namespace fairgrid::fair_sequences

fairgrid::Forms fairgrid::fair_sequences_forms() {
  using namespace fair_sequences;
  return {
      .readers = {json_form(read_json),
                  {read_original, looks_like_original, has_original_outline},
                  {read_table}},
      .options = with_table_options(
          {Parameter::integer("max_length", "the most places in the cycle", 1, longest_sequence),
           Parameter::flag("exact_shares", "give each symbol just its share of the places", false),
           column_option()}),
      .write = to_json,
      .view = view};
}
