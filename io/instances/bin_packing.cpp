#include <fmt/format.h>

#include <numeric>

#include "algorithms/bin_packing/instance.hpp"
#include "algorithms/core/names.hpp"
#include "algorithms/core/problem.hpp"
#include "io/instances/forms.hpp"
#include "io/instances/summary.hpp"
#include "io/table/amount_style.hpp"
#include "io/table/table.hpp"
#include "io/text/letters.hpp"
#include "io/text/scanner.hpp"
#include "io/text/units.hpp"

namespace fairgrid::bin_packing {
namespace {

/// Applies the option `capacity`, in the sizes' own unit. Sizes are whole, so it is rounded down.
void take_given_capacity(const Settings& options, const ScaledAmounts& sizes, Instance& instance) {
  if (!options.has("capacity")) return;
  const std::string text = to_text(*options.find("capacity"));
  std::optional<Measure> given = parse_quantity(text, '.');
  if (!given || given->value.digits <= 0 || text.find(',') != std::string::npos) {
    throw InputError("--capacity takes an amount above 0, such as 1000, 2.5, 90m or 4GiB, not " +
                     excerpt(text));
  }
  if (given->kind != sizes.units.kind) {
    throw InputError(
        fmt::format("a size is {}, but the capacity is {}; give both a unit, or neither",
                    kind_text(sizes.units.kind), kind_text(given->kind)));
  }
  if (std::ranges::count(text, ':') == 1) {
    throw InputError(fmt::format("the capacity {} could be hours or minutes; write 1:30:00 or 90m",
                                 excerpt(text)));
  }
  for (Decimal& value = given->value; value.exponent < -sizes.decimals; ++value.exponent)
    value.digits /= 10;
  const std::optional<Size> capacity = given->value.scaled(sizes.decimals);
  if (!capacity)
    throw InputError("the capacity is too large: in the sizes' last digit it passes 2^53");
  instance.capacity = *capacity;
}

ScheduleView view_in(const LoadedInstance& units, const Instance& instance, SolutionView bin_of) {
  std::vector<Size> loads(std::ranges::max(bin_of) + 1);
  for (int item = 0; item < instance.items(); ++item) loads[bin_of[item]] += instance.sizes[item];
  const std::string capacity = "of " + total_text({&instance.capacity, 1}, units);
  ScheduleView shown{.objective_name = "bins"};
  for (const Size& load : loads) {
    shown.loads.push_back(Decimal{load, -units.decimals}.to_double());
    shown.remarks.push_back(
        units.amount_style.empty() ? capacity : total_text({&load, 1}, units) + ' ' + capacity);
  }
  return shown;
}

LoadedInstance completed(ScaledAmounts sizes, Size capacity, const Settings& options,
                         std::string_view source, std::vector<std::string> names = {}) {
  Instance instance{capacity, std::move(sizes.values)};
  take_given_capacity(options, sizes, instance);
  LoadedInstance loaded{
      .job_names = std::move(names), .decimals = sizes.decimals, .amount_style = sizes.units.style};
  const std::string bin = total_text({&instance.capacity, 1}, loaded);
  for (std::size_t item = 0; item < loaded.job_names.size(); ++item) {
    if (instance.sizes[item] <= instance.capacity) continue;
    throw InputError(fmt::format("{} fits no bin: its size is {}, and the capacity {}",
                                 excerpt(loaded.job_names[item]),
                                 total_text({&instance.sizes[item], 1}, loaded), bin));
  }
  validate(instance);
  loaded.summary =
      fmt::format("{} for bins of {} from {}, {} in all", count_text(instance.items(), "item"), bin,
                  source, total_text(instance.sizes, loaded));
  // The objective counts bins, so the view alone knows the file's unit.
  const LoadedInstance units{.decimals = std::exchange(loaded.decimals, 0),
                             .amount_style = std::exchange(loaded.amount_style, {})};
  loaded.view = [units](const Instance& packed, SolutionView bin_of) {
    return view_in(units, packed, bin_of);
  };
  loaded.instance = std::move(instance);
  return loaded;
}

LoadedInstance read_json(const TextFile& file, const Settings& options) {
  const JsonDocument document(file);
  const JsonValue root = document.root();
  root.allow_keys({"capacity", "sizes"});
  const Size capacity = root.find("capacity") || !options.has("capacity")
                            ? root.at("capacity").integer("the capacity", 1, largest_exact_integer)
                            : 0;
  ScaledAmounts sizes;
  for (const JsonValue size : root.at("sizes").items("sizes"))
    sizes.values.push_back(size.integer("a size", 0, largest_exact_integer));
  return completed(std::move(sizes), capacity, options, "the JSON form");
}

/// A line with n, one with the capacity, and n with a size each, or each a size and its demand.
LoadedInstance read_bpplib(const TextFile& file, const Settings& options) {
  Scanner scanner(file);
  const auto lines = scanner.integer("the number of sizes", 1, most_items);
  const Size capacity = scanner.integer("the capacity", 1, largest_exact_integer);
  scanner.expect_room_for(lines, "sizes");
  ScaledAmounts sizes;
  bool has_demands = false;
  for (int line = 0; line < lines; ++line) {
    const Size size =
        scanner.integer("a size", 0, options.has("capacity") ? largest_exact_integer : capacity);
    if (line == 0) has_demands = !scanner.at_line_end();
    if (has_demands == scanner.at_line_end())
      scanner.fail("either every size has a demand beside it, or none has");
    const Size demand = has_demands ? scanner.integer("a demand", 0, most_items) : 1;
    if (!scanner.at_line_end()) scanner.fail("a line holds a size and its demand, and no more");
    if (std::ssize(sizes.values) + demand > most_items)
      scanner.fail(fmt::format("the demands add up to more than {} items", most_items));
    sizes.values.insert(sizes.values.end(), demand, size);
  }
  scanner.expect_end();
  return completed(std::move(sizes), capacity, options,
                   has_demands ? "BPPLIB's form with demands" : "BPPLIB's form");
}

/// With no capacity given, two lone counts can only start such a file. With one, they may be the
/// first sizes of a list, unless the first counts the lines that follow.
bool looks_like_bpplib(const TextFile& file, const Settings& options) {
  if (options.has("header") && options.text("header") == "no") return false;
  Scanner scanner(file);
  const std::optional<std::int64_t> count = plain_count(scanner.word("a size"));
  if (!count || !scanner.at_line_end() || scanner.at_end() ||
      !plain_count(scanner.word("a size")) || !scanner.at_line_end())
    return false;
  if (!options.has("capacity")) return true;
  std::int64_t lines = 0;
  bool has_pairs = false;
  for (; !scanner.at_end(); ++lines, scanner.rest_of_line()) {
    scanner.word("a size");
    has_pairs = has_pairs || !scanner.at_line_end();
  }
  if (lines != count) return false;
  if (has_pairs || options.has("header")) return true;
  file.fail(1,
            "the first two numbers could be sizes, or a count and a capacity; say --header yes for "
            "those, or --header no for sizes");
}

LoadedInstance read_table(const TextFile& file, const Settings& options) {
  const Table table(file, options, TableShape::list);
  const std::size_t column = only_value_column(table, "the size");
  ScaledAmounts sizes = table.amounts({column}, "a size");
  if (!options.has("capacity")) file.fail(0, "say with --capacity how much a bin holds");
  return completed(std::move(sizes), 0, options, table.source_text(column), table.row_names());
}

std::string to_json(const Instance& instance) {
  return fmt::format(R"({{"capacity": {}, "sizes": [{}]}})", instance.capacity,
                     join(instance.sizes, ", "));
}

}  // namespace
}  // namespace fairgrid::bin_packing

fairgrid::Forms fairgrid::bin_packing_forms() {
  using namespace bin_packing;
  return {.readers = {json_form(bin_packing::read_json),
                      {read_bpplib, looks_like_bpplib},
                      {bin_packing::read_table}},
          .options = with_table_options(
              {Parameter::text("capacity", "how much a bin holds, such as 1000, 90m or 4GiB"),
               column_option()}),
          .write = bin_packing::to_json,
          .view = [](const bin_packing::Instance& instance, SolutionView bin_of) {
            return view_in({}, instance, bin_of);
          }};
}
