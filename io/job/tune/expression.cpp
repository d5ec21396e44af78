#include "io/job/tune/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "algorithms/core/names.hpp"
#include "algorithms/core/portable_math.hpp"

namespace fairgrid {
namespace {

struct Infix {
  std::string_view sign;
  int precedence;
};
/// Of two signs that start alike, the longer comes first.
constexpr std::array<Infix, 17> infixes{{{"||", 1},
                                         {"|", 1},
                                         {"&&", 2},
                                         {"&", 2},
                                         {"==", 4},
                                         {"!=", 4},
                                         {"<=", 4},
                                         {">=", 4},
                                         {"<", 4},
                                         {">", 4},
                                         {"+", 5},
                                         {"-", 5},
                                         {"*", 6},
                                         {"/", 6},
                                         {"%in%", 7},
                                         {"%%", 7},
                                         {"^", 9}}};
constexpr int precedence_of_not = 3;
constexpr int precedence_of_minus = 8;
constexpr std::array<std::string_view, 10> r_functions{
    "c", "min", "max", "abs", "round", "floor", "ceiling", "as.numeric", "as.integer", "is.na"};

double truth(bool holds) { return holds ? 1 : 0; }

/// Below, at or above 0; NaN if either is missing.
double ordering(Operand one, Operand other) {
  if (one.is_missing() || other.is_missing()) return NAN;
  if (!std::isnan(one.number - other.number)) return one.number - other.number;
  return one.text != nullptr && other.text != nullptr ? one.text->compare(*other.text) : 1;
}

double apply_infix(std::string_view sign, Operand one, Operand other) {
  const double left = one.number;
  const double right = other.number;
  if (sign[0] == '&') return left == 0 || right == 0 ? 0 : left * right;
  if (sign[0] == '|') return std::abs(left) > 0 || std::abs(right) > 0 ? 1 : left + right;
  if (sign == "+") return left + right;
  if (sign == "-") return left - right;
  if (sign == "*") return left * right;
  if (sign == "/") return left / right;
  if (sign == "%%") return left - right * std::floor(left / right);
  if (sign == "^") {
    if (std::isnan(left + right)) return NAN;
    return portable_pow(std::abs(left), right) * (left < 0 ? std::pow(-1, right) : 1);
  }
  const double order = ordering(one, other);
  if (std::isnan(order)) return NAN;
  if (order == 0) return truth(sign.ends_with('=') && sign != "!=");
  return truth(sign == "!=" || sign[0] == (order < 0 ? '<' : '>'));
}

double apply_function(std::string_view name, Operand value) {
  if (name == "is.na") return truth(value.is_missing());
  if (name == "!") return std::isnan(value.number) ? NAN : truth(value.number == 0);
  if (name == "-") return -value.number;
  if (name == "abs") return std::abs(value.number);
  if (name == "round") return std::nearbyint(value.number);
  if (name == "floor") return std::floor(value.number);
  if (name == "ceiling") return std::ceil(value.number);
  return name == "as.integer" ? std::trunc(value.number) : value.number;
}

}  // namespace

Operand Operand::of_text(const std::string& text) {
  Operand operand{NAN, &text};
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, operand.number).ptr != end) operand.number = NAN;
  if (text == "true" || text == "TRUE") operand.number = 1;
  if (text == "false" || text == "FALSE") operand.number = 0;
  return operand;
}

class Expression::Parser {
 public:
  Parser(std::string_view text, const std::vector<std::string>& names,
         std::vector<std::size_t>& uses)
      : whole_(text), rest_(text), names_(names), uses_(uses) {}

  Node whole() {
    Node node = above(0);
    if (!rest_.empty()) refuse_rest();
    return node;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("in '{}': {}", whole_.substr(0, 200), cause));
  }
  [[noreturn]] void refuse_rest() const {
    if (rest_.empty()) fail("it ends too soon");
    fail(fmt::format("'{}' is not supported here", rest_.substr(0, rest_.find(' '))));
  }

  bool take(std::string_view sign) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size()));
    if (!rest_.starts_with(sign)) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }

  /// An expression whose operators all bind more tightly than this.
  Node above(int precedence) {
    constexpr int most_parts = 2000;
    if (++parts_ > most_parts) fail("it is too long");
    Node left = operand();
    while (true) {
      const auto* infix = std::ranges::find_if(infixes, [&](const Infix& each) {
        return each.precedence > precedence && take(each.sign);
      });
      if (infix == infixes.end()) return left;
      Node right = above(infix->precedence - (infix->sign == "^" ? 1 : 0));
      if (left.operation == "c" || (right.operation == "c" && infix->sign != "%in%"))
        fail("c(...) is supported only after %in%");
      Node both{infix->sign};
      both.operands.push_back(std::move(left));
      both.operands.push_back(std::move(right));
      left = std::move(both);
    }
  }

  Node operand() {
    if (take("!")) return {"!", {above(precedence_of_not)}};
    if (take("-")) return {"-", {above(precedence_of_minus)}};
    if (take("(")) {
      Node inner = above(0);
      if (!take(")")) refuse_rest();
      return inner;
    }
    if (take("\"")) return quoted('"');
    if (take("'")) return quoted('\'');
    if (Node literal; rest_.find_first_of("0123456789.") == 0) {
      const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), literal.number);
      if (error != std::errc()) refuse_rest();
      rest_ = {end, rest_.end()};
      take("L");
      return literal;
    }
    const auto* end = std::ranges::find_if_not(rest_, [](unsigned char letter) {
      return std::isalnum(letter) != 0 || letter == '_' || letter == '.';
    });
    const std::string_view name(rest_.begin(), end);
    if (name.empty()) refuse_rest();
    rest_.remove_prefix(name.size());
    return take("(") ? call(name) : named(name);
  }

  Node quoted(char quote) {
    const std::size_t end = rest_.find(quote);
    if (end == std::string_view::npos) fail("a quote is not closed");
    Node literal{.text = std::string(rest_.substr(0, end))};
    literal.number = Operand::of_text(literal.text).number;
    literal.operation = "text";
    rest_.remove_prefix(end + 1);
    return literal;
  }

  Node named(std::string_view name) {
    const std::size_t place = std::ranges::find(names_, name) - names_.begin();
    if (place < names_.size()) return {.variable = uses_.emplace_back(place)};
    const double number = Operand::of_text(std::string(name)).number;
    if (number != 0 && number != 1) fail(unknown_name("parameter", name, names_));
    return {.number = number};
  }

  Node call(std::string_view name) {
    const auto* known = std::ranges::find(r_functions, name);
    if (known == r_functions.end()) {
      fail(fmt::format("the function '{}' is not supported; these are: {}", name,
                       join(r_functions, ", ")));
    }
    Node node{*known};
    do {
      node.operands.push_back(above(0));
    } while ((name == "c" || name == "min" || name == "max") && take(","));
    if (!take(")")) refuse_rest();
    return node;
  }

  std::string_view whole_;
  std::string_view rest_;
  const std::vector<std::string>& names_;
  std::vector<std::size_t>& uses_;
  int parts_ = 0;
};

Expression::Expression(std::string_view text, const std::vector<std::string>& names)
    : root_(Parser(text, names, uses_).whole()) {}

Operand Expression::evaluate(const Node& node, std::span<const Operand> values) {
  if (node.operands.empty()) {
    if (node.variable != SIZE_MAX) return values[node.variable];
    return {node.number, node.operation.empty() ? nullptr : &node.text};
  }
  Operand first = evaluate(node.operands[0], values);
  if (node.operation == "%in%") {
    const Node& set = node.operands[1];
    const auto is_it = [&](const Node& item) {
      return ordering(first, evaluate(item, values)) == 0;
    };
    return {truth(set.operation == "c" ? std::ranges::any_of(set.operands, is_it) : is_it(set))};
  }
  if (node.operation == "min" || node.operation == "max") {
    for (const Node& item : node.operands) {
      const double other = evaluate(item, values).number;
      if (std::isnan(other) ||
          (node.operation == "min" ? other < first.number : other > first.number))
        first.number = other;
    }
    return {first.number};
  }
  if (node.operands.size() == 1) return {apply_function(node.operation, first)};
  return {apply_infix(node.operation, first, evaluate(node.operands[1], values))};
}

}  // namespace fairgrid
