// A Python function stands in a job as a command, whose words are a mark, "FILE.py:NAME", and the
// placeholders of its values. So it has a command's keys, limits, logs and tuning.
#pragma once

#include <string>
#include <vector>

namespace fairgrid {

inline constexpr const char* function_mark = "(function)";

inline bool is_function(const std::vector<std::string>& words) {
  return words.size() > 1 && words[0] == function_mark;
}

/// A file, or a name to import.
inline std::string module_of(const std::vector<std::string>& words) {
  return words[1].substr(0, words[1].rfind(':'));
}

}  // namespace fairgrid
