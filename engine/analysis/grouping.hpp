#pragma once

#include <map>
#include <string>
#include <vector>

namespace fairgrid {

/// Numbers the distinct values of some keys.
class Grouping {
 public:
  using Keys = std::vector<std::string>;

  explicit Grouping(Keys names) : names_(std::move(names)) {}

  std::size_t group_of(const Keys& values);
  [[nodiscard]] const Keys& names() const { return names_; }
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] const Keys& values(std::size_t group) const { return values_[group]; }
  /// Key by key: numbers ascend, and words keep the job's order.
  [[nodiscard]] std::vector<std::size_t> order() const;
  /// "n=10 m=2".
  [[nodiscard]] std::string heading(std::size_t group) const;

 private:
  Keys names_;
  std::map<Keys, std::size_t> numbers_;
  std::vector<Keys> values_;
};

}  // namespace fairgrid
