#include "io/job/tune/irace_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "algorithms/core/names.hpp"
#include "io/job/tune/expression.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

/// Where one of the letters first stands outside quotes and parentheses.
std::size_t find_unnested(std::string_view text, std::string_view letters) {
  char quote = 0;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (quote != 0) {
      quote = letter == quote ? '\0' : quote;
    } else if ((depth == 0 || letter == '#') && letters.find(letter) != std::string_view::npos) {
      return at;
    } else if (letter == '"' || letter == '\'') {
      quote = letter;
    } else if (letter == '(' || letter == ')') {
      depth += letter == '(' ? 1 : -1;
    }
  }
  return text.size();
}

bool is_in_quotes(std::string_view text) {
  return text.size() > 1 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0];
}

/// Takes the text up to one of the letters off the line, and leaves that letter there.
std::string_view take_until(std::string_view& line, std::string_view letters) {
  line = trimmed(line);
  const std::string_view part = line.substr(0, find_unnested(line, letters));
  line.remove_prefix(part.size());
  return trimmed(part);
}

std::string without_quotes(std::string_view text) {
  return std::string(is_in_quotes(text) ? text.substr(1, text.size() - 2) : text);
}

/// Visits each line that is more than a comment, and adds its number to any InputError.
void for_each_statement(const TextFile& file, auto visit) {
  std::string_view rest = file.text;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    try {
      if (const std::string_view statement = take_until(line, "#"); !statement.empty())
        visit(statement);
    } catch (const InputError& error) {
      file.fail(number, error.what());
    }
  }
}

void read_type(std::string type, Dimension& dimension) {
  std::erase_if(type, [](char letter) { return letter == ' ' || letter == '\t'; });
  const std::vector<std::string> types{"i", "r", "o", "c", "i,log", "r,log"};
  const auto place = std::ranges::find(types, type) - types.begin();
  if (place == std::ssize(types)) throw InputError(unknown_name("type", type, types));
  dimension.kind = static_cast<Dimension::Kind>(place % 4);
  dimension.is_logarithmic = place >= 4;
}

Dimension read_dimension(std::string_view line) {
  Dimension dimension{.name = std::string(take_until(line, " \t"))};
  const std::string_view prefix = take_until(line, " \t");
  if (!is_in_quotes(prefix)) {
    throw InputError(R"(expected a name, a switch in quotes, a type and the values, as in: )"
                     R"(ants "--ants " i (5, 100))");
  }
  dimension.prefix = without_quotes(prefix);
  read_type(std::string(take_until(line, "(")), dimension);
  std::string_view values = take_until(line, "|");
  if (!values.starts_with('(') || !values.ends_with(')'))
    throw InputError("the values must stand in parentheses, and a condition after a '|'");
  if (!line.empty()) dimension.condition = trimmed(line.substr(1));
  if (!line.empty() && dimension.condition.empty())
    throw InputError("no condition follows the '|'");
  for (values.remove_suffix(1); !values.empty();) {
    values.remove_prefix(1);
    const std::string_view value = take_until(values, ",");
    if (value.empty()) throw InputError(R"(a value is missing; write "" for an empty one)");
    dimension.values.emplace_back(without_quotes(value));
  }
  if (dimension.is_numeric()) {
    if (dimension.values.size() != 2) throw InputError("a range is two numbers, as in (5, 100)");
    dimension.low = to_text(dimension.values[0]);
    dimension.high = to_text(dimension.values[1]);
    dimension.values.clear();
  }
  require_sound(dimension);
  return dimension;
}

int read_digits(std::string_view line) {
  const std::string_view name = take_until(line, "=");
  if (name != "digits" || line.empty())
    throw InputError(fmt::format("the global setting '{}' is not supported, only digits", name));
  const Value digits = Parameter::integer("digits", "", 1, 15).parse(trimmed(line.substr(1)));
  return static_cast<int>(std::get<std::int64_t>(digits));
}

}  // namespace

void require_sound(const Dimension& dimension) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("the parameter '{}' {}", dimension.name, cause));
  };
  if (!dimension.is_numeric()) {
    std::set<std::string> texts;
    for (const Value& value : dimension.values) {
      if (!texts.insert(to_text(value)).second)
        refuse("has the value '" + to_text(value) + "' twice");
    }
    if (texts.empty()) refuse("has no values");
    return;
  }
  // A bound that is an expression gives NaN, and passes.
  const double low = Operand::of_text(dimension.low).number;
  const double high = Operand::of_text(dimension.high).number;
  const bool is_whole = dimension.kind == Dimension::Kind::integer;
  if (low > high) refuse("has a range that ends below its start");
  if (dimension.is_logarithmic && low <= 0) refuse("is logarithmic, so its range must lie above 0");
  for (const double bound : {low, high}) {
    if (std::abs(bound) > (is_whole ? 0x1p53 : 1e200)) refuse("has too wide a range");
    if (is_whole && bound > std::floor(bound)) refuse("is whole, but its range has a fraction");
  }
}

IraceParameters read_irace_parameters(const TextFile& file) {
  IraceParameters read;
  std::string section;
  int digits = Dimension().decimals;
  for_each_statement(file, [&](std::string_view line) {
    if (line.starts_with('[')) {
      section = line;
      if (section != "[forbidden]" && section != "[global]")
        throw InputError(fmt::format("the section {} is not supported", line));
    } else if (section == "[forbidden]") {
      const Expression checked(read.forbidden.emplace_back(line), names_of(read.dimensions));
    } else if (section == "[global]") {
      digits = read_digits(line);
    } else {
      const Dimension& added = read.dimensions.emplace_back(read_dimension(line));
      if (std::ranges::count(read.dimensions, added.name, &Dimension::name) > 1)
        throw InputError(fmt::format("the parameter '{}' stands twice", added.name));
    }
  });
  if (read.dimensions.empty()) file.fail(0, "it has no parameters");
  for (Dimension& dimension : read.dimensions) dimension.decimals = digits;
  return read;
}

std::vector<Settings> read_irace_settings(const TextFile& file) {
  std::vector<std::string> names;
  std::vector<Settings> all;
  for_each_statement(file, [&](std::string_view line) {
    std::vector<std::string_view> cells;
    while (!trimmed(line).empty()) cells.push_back(take_until(line, " \t"));
    if (names.empty()) {
      for (const std::string_view cell : cells) names.push_back(without_quotes(cell));
      return;
    }
    // R writes each row's name before it.
    if (cells.size() == names.size() + 1) cells.erase(cells.begin());
    if (cells.size() != names.size())
      throw InputError(fmt::format("it has {} values for {} names", cells.size(), names.size()));
    Settings& settings = all.emplace_back();
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (cells[column] != "NA" && cells[column] != "<NA>")
        settings.set(names[column], without_quotes(cells[column]));
    }
  });
  if (all.empty()) file.fail(0, "it has no setting under its line of names");
  return all;
}

}  // namespace fairgrid
