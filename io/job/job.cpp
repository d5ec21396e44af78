#include "io/job/job.hpp"

#include <algorithm>

namespace fairgrid {

std::int64_t combinations(const std::vector<Axis>& axes) {
  __int128_t product = 1;
  for (const Axis& axis : axes) {
    product = std::min(product * axis.values.size(), __int128_t{1} << 40);
  }
  return static_cast<std::int64_t>(product);
}

Settings combination(const std::vector<Axis>& axes, std::int64_t index) {
  Settings point;
  std::int64_t stride = combinations(axes);
  for (const Axis& axis : axes) {
    stride /= std::ssize(axis.values);
    point.set(axis.name, axis.values[index / stride]);
    index %= stride;
  }
  return point;
}

bool Entry::mentions(std::string_view text) const {
  const auto has_it = [&](const std::string& word) { return word.find(text) != word.npos; };
  return std::ranges::any_of(command, has_it) ||
         std::ranges::any_of(environment, [&](const auto& pair) { return has_it(pair.second); });
}

double Limits::allowance_seconds() const {
  return allowance.value_or(std::max(seconds.value_or(0) / 10, 0.1));
}

double Limits::grace_seconds() const {
  return std::max(1 + seconds.value_or(0) / 20, allowance_seconds() + 0.25);
}

bool Job::starts_processes() const { return std::ranges::any_of(entries, &Entry::has_own_process); }

std::vector<std::string> Job::caveats() const {
  if (!own || !own->check.empty()) return {};
  return {
      "The objectives are unchecked: the problem has no check, so each is its solver's own word."};
}

std::vector<std::string> Job::labels() const {
  std::vector<std::string> all;
  all.reserve(entries.size());
  for (const Entry& entry : entries) all.push_back(entry.label);
  return all;
}

}  // namespace fairgrid
