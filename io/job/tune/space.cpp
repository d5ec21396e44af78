#include "io/job/tune/space.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "algorithms/core/portable_math.hpp"

namespace fairgrid {

/// Between a dimension's values and their places. Each whole value has a stretch of its own.
class Space::Scale {
 public:
  Scale(const Dimension& dimension, double lowest, double highest)
      : low(lowest), high(highest), is_logarithmic_(dimension.is_logarithmic) {
    const bool is_real = dimension.kind == Dimension::Kind::real;
    const double margin = is_real ? 0 : 0.5;
    if (is_real) {
      for (int decimal = 0; decimal < dimension.decimals; ++decimal) grain_ *= 10;
    } else {
      low = std::ceil(low);
      high = std::floor(high);
    }
    if (is_empty()) return;
    start_ = stretched(low - margin);
    length_ = stretched(high + margin) - start_;
  }

  [[nodiscard]] bool is_empty() const { return !(low <= high) || (is_logarithmic_ && low <= 0); }
  [[nodiscard]] double value_at(double place) const {
    const double even = start_ + place * length_;
    const double value = is_logarithmic_ ? portable_exp(even) : even;
    return std::clamp(std::round(value * grain_) / grain_, low, high) + 0.0;
  }
  [[nodiscard]] double place_of(double value) const {
    return length_ > 0 ? (stretched(value) - start_) / length_ : 0.5;
  }

  double low;
  double high;

 private:
  [[nodiscard]] double stretched(double value) const {
    return is_logarithmic_ ? portable_log(value) : value;
  }

  bool is_logarithmic_;
  double grain_ = 1;
  double start_ = 0;
  double length_ = 0;
};

Space::Space(const std::vector<Dimension>& dimensions, const std::vector<std::string>& forbidden)
    : dimensions_(dimensions), rules_(dimensions.size()) {
  const std::vector<std::string> names = names_of(dimensions);
  for (std::size_t index = 0; index < dimensions.size(); ++index) {
    const Dimension& dimension = dimensions[index];
    Rules& rules = rules_[index];
    if (!dimension.condition.empty()) rules.condition.emplace(dimension.condition, names);
    if (dimension.is_numeric()) {
      rules.low.emplace(dimension.low, names);
      rules.high.emplace(dimension.high, names);
    }
    for (const Value& value : dimension.values) rules.texts.push_back(to_text(value));
    for (const std::string& text : rules.texts) rules.operands.push_back(Operand::of_text(text));
  }
  for (const std::string& text : forbidden) forbidden_.emplace_back(text, names);
  std::vector<std::size_t> waiting;
  for (std::size_t index = 0; index < dimensions.size(); ++index)
    order_after_parents(index, waiting);
}

void Space::order_after_parents(std::size_t dimension, std::vector<std::size_t>& waiting) {
  if (std::ranges::count(order_, dimension) > 0) return;
  if (std::ranges::count(waiting, dimension) > 0)
    throw InputError(
        fmt::format("the parameter '{}' depends on itself", dimensions_[dimension].name));
  waiting.push_back(dimension);
  const Rules& rules = rules_[dimension];
  for (const auto* expression : {&rules.condition, &rules.low, &rules.high}) {
    if (!*expression) continue;
    for (const std::size_t parent : (*expression)->uses()) order_after_parents(parent, waiting);
  }
  order_.push_back(dimension);
}

std::optional<SpacePoint> Space::build(auto value_in) const {
  SpacePoint point{std::vector<double>(order_.size(), NAN),
                   std::vector<double>(order_.size(), NAN)};
  std::vector<Operand> known(order_.size());
  for (const std::size_t index : order_) {
    const Rules& rules = rules_[index];
    if (rules.condition && !rules.condition->holds(known)) continue;
    const Scale scale(
        dimensions_[index], rules.low ? rules.low->number(known) : 0,
        rules.high ? rules.high->number(known) : static_cast<double>(rules.texts.size()) - 1);
    // As in irace, a range that rests on an inactive parameter makes this one inactive too.
    if (std::isnan(scale.low + scale.high)) continue;
    if (scale.is_empty()) return std::nullopt;
    const double value = point.values[index] = value_in(index, scale);
    point.places[index] = scale.place_of(value);
    known[index] = rules.low ? Operand{value} : rules.operands[static_cast<std::size_t>(value)];
  }
  if (std::ranges::any_of(forbidden_, [&](const Expression& rule) { return rule.holds(known); }))
    return std::nullopt;
  return point;
}

std::optional<SpacePoint> Space::point_near(std::vector<double> places, Random& random) const {
  return build([&](std::size_t index, const Scale& scale) {
    return scale.value_at(std::isnan(places[index]) ? random.real() : places[index]);
  });
}

SpacePoint Space::draw(Random& random) const {
  constexpr int most_draws = 100'000;
  for (int draws = 0; draws < most_draws; ++draws) {
    if (auto point = point_near(std::vector<double>(order_.size(), NAN), random)) return *point;
  }
  throw InputError("no setting was found that is within the ranges and not forbidden");
}

SpacePoint Space::point_of(const Settings& values) const {
  for (const auto& [name, value] : values) find_named(dimensions_, name, "tuned parameter");
  const auto point = build([&](std::size_t index, const Scale& scale) {
    const Dimension& dimension = dimensions_[index];
    if (!values.has(dimension.name)) {
      if (scale.low == scale.high) return scale.low;
      throw InputError(fmt::format("'{}' has no value", dimension.name));
    }
    const std::string text = to_text(*values.find(dimension.name));
    const double number = Operand::of_text(text).number;
    const std::vector<Operand>& operands = rules_[index].operands;
    auto choice = std::ranges::find(operands, text, [](Operand each) { return *each.text; });
    if (choice == operands.end()) choice = std::ranges::find(operands, number, &Operand::number);
    if (choice != operands.end()) return static_cast<double>(choice - operands.begin());
    if (!dimension.is_numeric())
      throw InputError(unknown_name(dimension.name, text, rules_[index].texts));
    const bool is_real = dimension.kind == Dimension::Kind::real;
    if (std::isnan(number) || number < scale.low || number > scale.high ||
        (!is_real && number != std::floor(number))) {
      throw InputError(fmt::format("{} must be a {}number from {} to {}, not {}", dimension.name,
                                   is_real ? "" : "whole ", scale.low, scale.high, text));
    }
    return number;
  });
  if (!point) throw InputError("the setting is forbidden");
  return *point;
}

Settings Space::settings_of(const SpacePoint& point) const {
  Settings settings;
  for (std::size_t index = 0; index < dimensions_.size(); ++index) {
    const Dimension& dimension = dimensions_[index];
    const double value = point.values[index];
    if (std::isnan(value)) continue;
    const auto whole =
        static_cast<std::int64_t>(dimension.kind == Dimension::Kind::real ? 0 : value);
    settings.set(dimension.name, dimension.kind == Dimension::Kind::real ? Value(value)
                                 : dimension.is_numeric()                ? Value(whole)
                                                                         : dimension.values[whole]);
  }
  return settings;
}

}  // namespace fairgrid
