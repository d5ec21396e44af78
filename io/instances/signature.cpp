#include "io/instances/signature.hpp"

#include <fmt/core.h>

#include <charconv>
#include <optional>

#include "io/text/scanner.hpp"
#include "io/text/table_words.hpp"

namespace fairgrid {
namespace {

/// The outline of a file that holds nothing but whole numbers.
struct Outline {
  std::vector<std::uint64_t> first_numbers;
  std::vector<std::uint64_t> first_widths;
  std::uint64_t numbers = 0;
};

std::optional<Outline> outline_of(const TextFile& file) {
  Outline outline;
  Scanner scanner(file, '#');
  while (!scanner.at_end()) {
    std::uint64_t width = 0;
    for (; !scanner.at_line_end(); ++width) {
      const std::string_view word = scanner.word("a number");
      std::uint32_t number = 0;
      const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
      if (error != std::errc{} || end != word.data() + word.size()) return std::nullopt;
      if (++outline.numbers <= 4) outline.first_numbers.push_back(number);
    }
    if (outline.first_widths.size() < 3) outline.first_widths.push_back(width);
  }
  return outline.first_widths.size() == 3 ? std::optional(outline) : std::nullopt;
}

std::string_view problem_of_numbers(const Outline& outline) {
  const auto& [number, width, count] = outline;
  if (width[0] == 3 && width[1] == 1 && number[2] == 1 && number[3] == number[1] &&
      width[2] == 2 * number[1]) {
    return "unrelated-machines";
  }
  if (width[0] == 1 && width[1] == 1 && width[2] > 1 && count == number[0] + 2) {
    return "fair-sequences";
  }
  if (width[0] == 2 && width[1] > 2 && count == 2 + number[0] * (2 * number[1] + 1)) {
    return "fair-allocation";
  }
  return "";
}

}  // namespace

void refuse_other_benchmarks(std::string_view problem, const TextFile& file) {
  const std::string start = lower_case(std::string_view(file.text).substr(0, 20));
  std::string_view owner;
  std::string_view hint;
  if (start.starts_with("p p_cmax")) {
    owner = "machine-covering";
  } else if (start.starts_with("%%matrixmarket")) {
    owner = "semi-matching";
  } else if (const auto outline = outline_of(file)) {
    owner = problem_of_numbers(*outline);
    hint = "; to read it as a list all the same, say --delimiter space";
  }
  if (owner.empty() || owner == problem) return;
  file.fail(1, fmt::format("this is a benchmark file of {}, not of {}{}", owner, problem, hint));
}

}  // namespace fairgrid
