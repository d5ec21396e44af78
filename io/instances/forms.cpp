#include "io/instances/forms.hpp"

#include <algorithm>
#include <array>

namespace fairgrid {
namespace {

/// Whether the key stands in the text, with a value that starts with one of these letters.
bool has_key(std::string_view text, std::string_view key, std::string_view starts) {
  const std::string quoted = '"' + std::string(key) + '"';
  for (std::size_t at = text.find(quoted); at != text.npos; at = text.find(quoted, at + 1)) {
    const std::size_t colon = text.find_first_not_of(" \t\n", at + quoted.size());
    if (colon == text.npos || text[colon] != ':') continue;
    const std::size_t value = text.find_first_not_of(" \t\n", colon + 1);
    if (value != text.npos && starts.find(text[value]) != starts.npos) return true;
  }
  return false;
}

}  // namespace

bool looks_like_instance_json(const TextFile& file) {
  const std::string_view text = file.text;
  if (!looks_like_json(file) || text[text.find_first_not_of(" \t\n")] == '[') return false;
  constexpr std::array lists{"sizes",      "times",     "priorities", "eligible",
                             "capacities", "workloads", "benefits"};
  if (std::ranges::any_of(lists, [&](const char* key) { return has_key(text, key, "["); }))
    return true;
  // With no list at all, "machines" is just one more name in a dictionary.
  return text.find('[') != text.npos &&
         (has_key(text, "machines", "0123456789") || has_key(text, "max_length", "0123456789"));
}

}  // namespace fairgrid
