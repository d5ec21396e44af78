#include "algorithms/identical/auto/subset_rows.hpp"

namespace fairgrid::identical {
namespace {

/// Each cut comes with its negated excess.
std::vector<Triple> most_broken(std::vector<std::pair<double, Triple>> broken, int kinds,
                                int most) {
  constexpr int most_on_a_kind = 3;
  std::ranges::sort(broken);
  std::vector<Triple> cuts;
  std::vector<int> on_kind(kinds);
  for (const auto& [negated_excess, three] : broken) {
    if (std::ssize(cuts) == most) break;
    if (std::ranges::any_of(three, [&](int kind) { return on_kind[kind] == most_on_a_kind; }))
      continue;
    for (const int kind : three) ++on_kind[kind];
    cuts.push_back(three);
  }
  return cuts;
}

}  // namespace

Affinities affinities_in(std::span<const PatternLp::Use> uses) {
  Affinities affinities;
  for (const auto [amount, pattern] : uses) {
    for (auto one = pattern->begin(); one != pattern->end(); ++one) {
      for (auto other = pattern->begin(); other != one; ++other)
        affinities[std::minmax(*one, *other)] += amount;
    }
  }
  return affinities;
}

std::vector<Triple> broken_cuts(std::span<const PatternLp::Use> uses, const Stock& stock, int most,
                                Budget& budget) {
  constexpr double least_excess = 0.05;
  const Affinities affinities = affinities_in(uses);
  std::vector<std::vector<std::pair<int, double>>> partners(stock.kinds());
  for (const auto& [pair, amount] : affinities) {
    if (stock.counts[pair.first] != 1 || stock.counts[pair.second] != 1) continue;
    partners[pair.first].emplace_back(pair.second, amount);
    partners[pair.second].emplace_back(pair.first, amount);
  }
  std::vector<std::vector<PatternLp::Use>> holders(stock.kinds());
  for (const PatternLp::Use use : uses) {
    for (const int kind : *use.pattern) holders[kind].push_back(use);
  }
  const auto holding_all = [&](Triple three) {
    double sum = 0;
    for (const auto [amount, pattern] : holders[three[0]]) {
      if (std::ranges::count(*pattern, three[1]) + std::ranges::count(*pattern, three[2]) == 2)
        sum += amount;
    }
    return sum;
  };

  // Two of the pairs share a kind, and so sum to at most 1: all three must be in use.
  std::vector<std::pair<double, Triple>> broken;
  for (const auto& [pair, amount] : affinities) {
    const auto [first, second] = pair;
    budget.spend(300 + 30 * std::ssize(partners[second]));
    if (stock.counts[first] != 1) continue;
    for (const auto& [third, with_second] : partners[second]) {
      const auto with_first = third > second ? affinities.find({first, third}) : affinities.end();
      if (with_first == affinities.end()) continue;
      const Triple three{first, second, third};
      const double excess = amount + with_second + with_first->second - 2 * holding_all(three) - 1;
      if (excess > least_excess) broken.emplace_back(-excess, three);
    }
  }
  return most_broken(std::move(broken), stock.kinds(), most);
}

}  // namespace fairgrid::identical
