#include "io/instances/outline.hpp"

#include <charconv>

#include "io/text/scanner.hpp"

namespace fairgrid {
namespace {

std::optional<std::uint32_t> next_whole_number(Scanner& scanner) {
  const std::string_view word = scanner.word("a number");
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc{} || end != word.data() + word.size()) return std::nullopt;
  return number;
}

}  // namespace

std::optional<Outline> outline_of(const TextFile& file) {
  Outline outline;
  Scanner scanner(file, '#');
  std::size_t count = 0;
  for (std::uint64_t& width : outline.first_widths) {
    if (scanner.at_end()) return std::nullopt;
    for (; !scanner.at_line_end(); ++width, ++count) {
      const auto number = next_whole_number(scanner);
      if (!number) return std::nullopt;
      if (count < outline.first_numbers.size()) outline.first_numbers[count] = *number;
    }
  }
  return outline;
}

std::optional<std::uint64_t> count_whole_numbers(const TextFile& file) {
  std::uint64_t count = 0;
  for (Scanner scanner(file, '#'); !scanner.at_end(); ++count) {
    if (!next_whole_number(scanner)) return std::nullopt;
  }
  return count;
}

}  // namespace fairgrid
