#include "io/instances/typed_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "algorithms/core/names.hpp"

namespace fairgrid {
namespace {

/// Names the other problems that have the option.
std::string unknown_option(const Problem& problem, const std::string& name,
                           std::span<const Problem> problems) {
  std::vector<std::string> others;
  for (const Problem& other : problems) {
    if (std::ranges::count(other.forms.options, name, &Parameter::name) > 0)
      others.push_back(other.name);
  }
  if (others.empty()) {
    return fmt::format(
        "{} is no option of {}, nor a parameter of the algorithm; see 'fairgrid list {}'", name,
        problem.name, problem.name);
  }
  return fmt::format("{} is no option of {}, but of {}; see 'fairgrid list {}'", option_flag(name),
                     problem.name, join(others, " and "),
                     others.size() == 1 ? others[0] : problem.name);
}

}  // namespace

Settings reader_settings(const Problem& problem, const std::map<std::string, std::string>& typed,
                         std::span<const Problem> problems) {
  const std::vector<Parameter>& options = problem.forms.options;
  Settings settings;
  for (const auto& [name, value] : typed) {
    const auto option = std::ranges::find(options, name, &Parameter::name);
    if (option == options.end()) throw InputError(unknown_option(problem, name, problems));
    const auto offers_it = [&, &name = name, &value = value](const Problem& other) {
      const auto own = std::ranges::find(other.forms.options, name, &Parameter::name);
      return own != other.forms.options.end() && std::ranges::count(own->choices, value) > 0;
    };
    const auto other = std::ranges::find_if(problems, offers_it);
    if (!option->choices.empty() && !offers_it(problem) && other != problems.end())
      throw InputError(
          fmt::format("{} {} is for the problem {}", option_flag(name), value, other->name));
    settings.set(name, option->parse(value));
  }
  return settings;
}

std::uint64_t parse_seed(std::string_view text) {
  const bool prefixed = text.starts_with("0x");
  const bool lettered = text.size() == 16 && text.find_first_of("abcdef") != std::string_view::npos;
  const char* end = text.data() + text.size();
  std::uint64_t seed = 0;
  const auto [stop, error] =
      std::from_chars(text.data() + (prefixed ? 2 : 0), end, seed, prefixed || lettered ? 16 : 10);
  if (error != std::errc{} || stop != end) {
    throw InputError(
        fmt::format("--seed takes a whole number, or 0x and hex digits, not '{}'", text));
  }
  return seed;
}

std::string option_flag(std::string name) {
  std::ranges::replace(name, '_', '-');
  return "--" + name;
}

}  // namespace fairgrid
