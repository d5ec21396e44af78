#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace fairgrid {

/// Numbers names in the order in which they first appear.
class Numbering {
 public:
  explicit Numbering(std::vector<std::string>& names) : names_(names) {
    for (int number = 0; number < std::ssize(names); ++number) numbers_[names[number]] = number;
  }

  int operator()(std::string_view name) {
    const auto [entry, is_new] = numbers_.try_emplace(std::string(name), names_.size());
    if (is_new) names_.emplace_back(name);
    return entry->second;
  }

 private:
  std::vector<std::string>& names_;
  std::unordered_map<std::string, int> numbers_;
};

}  // namespace fairgrid
