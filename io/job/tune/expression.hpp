// The part of R in which irace's conditions are written.
#pragma once

#include <cmath>
#include <span>
#include <string>
#include <vector>

namespace fairgrid {

/// A number, a text, or a text that reads as a number. With neither it is R's NA, which an inactive
/// parameter gives.
struct Operand {
  double number = NAN;
  const std::string* text = nullptr;

  /// The text must outlive it.
  static Operand of_text(const std::string& text);
  [[nodiscard]] bool is_missing() const { return std::isnan(number) && text == nullptr; }
};

class Expression {
 public:
  /// Throws InputError, naming what is unknown or not supported.
  Expression(std::string_view text, const std::vector<std::string>& names);

  /// `values` has one for each of the names.
  [[nodiscard]] double number(std::span<const Operand> values) const {
    return evaluate(root_, values).number;
  }
  /// NA does not hold.
  [[nodiscard]] bool holds(std::span<const Operand> values) const {
    return std::abs(number(values)) > 0;
  }
  /// The places of the names that it reads.
  [[nodiscard]] const std::vector<std::size_t>& uses() const { return uses_; }

 private:
  class Parser;
  struct Node {
    /// An operator or a function; empty for a leaf.
    std::string_view operation;
    std::vector<Node> operands;
    std::size_t variable = SIZE_MAX;
    std::string text;
    double number = NAN;
  };

  static Operand evaluate(const Node& node, std::span<const Operand> values);

  std::vector<std::size_t> uses_;
  Node root_;
};

}  // namespace fairgrid
