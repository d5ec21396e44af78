#include "engine/slurm/sbatch_options.hpp"

#include <algorithm>
#include <map>

#include "io/text/letters.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// Those of sbatch's letters that we look at.
std::string long_name_of(char letter) {
  static const std::map<char, std::string> names{
      {'a', "array"},  {'c', "cpus-per-task"}, {'F', "nodefile"}, {'m', "distribution"},
      {'n', "ntasks"}, {'N', "nodes"},         {'t', "time"},     {'w', "nodelist"},
      {'Q', "quiet"},  {'W', "wait"}};
  const auto found = names.find(letter);
  return found == names.end() ? "" : found->second;
}

}  // namespace

SbatchOptions::SbatchOptions(const std::vector<std::string>& words) {
  for (const std::string& word : words) {
    if (word.starts_with("--")) {
      const std::size_t equals = std::min(word.find('='), word.size());
      options_.push_back(
          {word.substr(2, equals - 2), word.substr(std::min(equals + 1, word.size())), {word}});
    } else if (word.size() > 1 && word[0] == '-') {
      // Letters without a value may stand before the one that has it, as in -Qa 0-3.
      const std::size_t letter = std::min(word.find_first_not_of("hHOQsvVW", 1), word.size() - 1);
      for (const char flag : word.substr(1, letter - 1))
        options_.push_back({long_name_of(flag), "", {std::string{'-', flag}}});
      options_.push_back(
          {long_name_of(word[letter]), word.substr(letter + 1), {'-' + word.substr(letter)}});
    } else {
      // The script comes on standard input, so a bare word can only be a value.
      if (options_.empty()) options_.emplace_back();
      options_.back().value = word;
      options_.back().words.push_back(word);
    }
  }
}

bool SbatchOptions::Option::is(std::string_view long_name) const {
  // A name may be shortened, but these are options of their own as well as the start of others.
  const bool is_whole = name == "mem" || name == "ntasks" || name == "time";
  return is_whole || name.empty() ? name == long_name : long_name.starts_with(name);
}

std::optional<std::string> SbatchOptions::value(std::string_view name) const {
  std::optional<std::string> last;
  for (const Option& option : options_) {
    if (option.is(name)) last = option.value;
  }
  return last;
}

std::vector<std::string> SbatchOptions::without(const std::vector<std::string_view>& names) const {
  std::vector<std::string> words;
  for (const Option& option : options_) {
    if (std::ranges::none_of(names, [&](std::string_view name) { return option.is(name); }))
      words.insert(words.end(), option.words.begin(), option.words.end());
  }
  return words;
}

std::optional<double> slurm_seconds(const std::string& time) {
  const std::string word = lower_case(time);
  const bool is_zero = word.starts_with('0') && word.find_first_not_of("0:-") == std::string::npos;
  if (is_zero || word == "-1" || word == "unlimited" || word == "infinite") return std::nullopt;
  if (time.find_first_not_of("0123456789:-") != std::string::npos) return parse_duration(time);
  const std::size_t dash = time.find('-');
  const auto colons = std::ranges::count(time, ':');
  if (dash == std::string::npos) return parse_duration(colons == 0 ? time + 'm' : time);
  const std::string clock = time.substr(dash + 1) + (colons == 0   ? ":0:0"
                                                     : colons == 1 ? ":0"
                                                                   : "");
  const long hours = 24 * std::atol(time.c_str()) + std::atol(clock.c_str());
  return parse_duration(std::to_string(hours) +
                        clock.substr(std::min(clock.find(':'), clock.size())));
}

}  // namespace fairgrid
