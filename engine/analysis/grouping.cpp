#include "engine/analysis/grouping.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "algorithms/core/names.hpp"

namespace fairgrid {

std::size_t Grouping::group_of(const Keys& values) {
  const auto [known, is_new] = numbers_.try_emplace(values, values_.size());
  if (is_new) values_.push_back(values);
  return known->second;
}

std::vector<std::size_t> Grouping::order() const {
  std::vector<std::map<std::string, double>> first_seen(names_.size());
  std::vector<std::pair<std::vector<std::pair<bool, double>>, std::size_t>> places;
  for (const Keys& values : values_) {
    auto& place = places.emplace_back(0, places.size()).first;
    for (std::size_t key = 0; key < names_.size(); ++key) {
      char* end = nullptr;
      const double number = std::strtod(values[key].c_str(), &end);
      const bool is_word = names_[key] == "instance" || *end != '\0' || !std::isfinite(number);
      const double seen =
          first_seen[key].emplace(values[key], first_seen[key].size()).first->second;
      place.emplace_back(is_word, is_word ? seen : number);
    }
  }
  std::sort(places.begin(), places.end());
  std::vector<std::size_t> groups;
  groups.reserve(places.size());
  for (const auto& [place, group] : places) groups.push_back(group);
  return groups;
}

std::string Grouping::heading(std::size_t group) const {
  Keys parts;
  for (std::size_t key = 0; key < names_.size(); ++key)
    parts.push_back(names_[key] + '=' + values_[group][key]);
  return join(parts, " ");
}

}  // namespace fairgrid
