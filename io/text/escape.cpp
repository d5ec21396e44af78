#include "io/text/escape.hpp"

#include <algorithm>
#include <map>

namespace fairgrid {
namespace {

std::string replaced(std::string_view text, const std::map<char, std::string_view>& replacements) {
  std::string result;
  for (const char letter : text) {
    const auto replacement = replacements.find(letter);
    result +=
        replacement == replacements.end() ? std::string_view(&letter, 1) : replacement->second;
  }
  return result;
}

}  // namespace

std::string one_line(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(
      line, [](unsigned char byte) { return byte < ' ' || byte == 127; }, ' ');
  return line;
}

std::string html_text(std::string_view text) {
  static const std::map<char, std::string_view> entities{
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
  return replaced(one_line(text), entities);
}

std::string latex_text(std::string_view text) {
  static const std::map<char, std::string_view> commands{
      {'\\', "\\textbackslash{}"},
      {'~', "\\textasciitilde{}"},
      {'^', "\\textasciicircum{}"},
      {'<', "\\textless{}"},
      {'>', "\\textgreater{}"},
      {'|', "\\textbar{}"},
      {'&', "\\&"},
      {'%', "\\%"},
      {'$', "\\$"},
      {'#', "\\#"},
      {'_', "\\_"},
      {'{', "\\{"},
      {'}', "\\}"},
      // After \\ or \midrule, these would start an optional argument.
      {'[', "{[}"},
      {']', "{]}"},
      {'*', "{*}"}};
  return replaced(one_line(text), commands);
}

std::string markdown_text(std::string_view text) {
  static const std::map<char, std::string_view> escapes{
      {'\\', "\\\\"}, {'`', "\\`"},  {'*', "\\*"}, {'_', "\\_"}, {'[', "\\["},
      {']', "\\]"},   {'|', "\\|"},  {'#', "\\#"}, {'~', "\\~"}, {'$', "\\$"},
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}};
  return replaced(one_line(text), escapes);
}

std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != text.npos && text.find_first_of("=+-@\t\r\n", first) == first;
  std::string cell = (formula ? "'" : "") + std::string(text);
  if (cell.find_first_of(",;\"\n\r\t") == std::string::npos) return cell;
  return '"' + replaced(cell, {{'"', "\"\""}}) + '"';
}

std::string shell_word(std::string_view word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("-_./:,+").find(letter) != std::string::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return quoted + '\'';
}

std::string gnuplot_string(std::string_view text) {
  return '\'' + replaced(one_line(text), {{'\'', "''"}}) + '\'';
}

}  // namespace fairgrid
