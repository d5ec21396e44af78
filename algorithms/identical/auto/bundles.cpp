#include "algorithms/identical/auto/bundles.hpp"

#include <cassert>

namespace fairgrid::identical {

Bundles::Bundles(const Stock& jobs) : stock(jobs) {
  for (int kind = 0; kind < jobs.kinds(); ++kind) kinds.push_back({.jobs = {kind}});
}

int Bundles::merge(int one, int other) {
  assert(allow({one, other}));
  const int merged = stock.kinds();
  Kind both = kinds[one];
  for (const auto list : {&Kind::jobs, &Kind::rivals, &Kind::cuts})
    (both.*list)
        .insert((both.*list).end(), (kinds[other].*list).begin(), (kinds[other].*list).end());
  for (const int rival : both.rivals) kinds[rival].rivals.push_back(merged);
  kinds.push_back(std::move(both));
  stock.sizes.push_back(stock.sizes[one] + stock.sizes[other]);
  stock.counts.push_back(1);
  --stock.counts[one];
  --stock.counts[other];
  return merged;
}

void Bundles::separate(int one, int other) {
  kinds[one].rivals.push_back(other);
  kinds[other].rivals.push_back(one);
}

void Bundles::add_cut(Triple three) {
  for (const int kind : three) {
    assert(stock.counts[kind] == 1);
    kinds[kind].cuts.push_back(cuts);
  }
  ++cuts;
}

void Bundles::remove_cut(int cut) {
  for (Kind& kind : kinds) {
    std::erase(kind.cuts, cut);
    for (int& later : kind.cuts) later -= later > cut ? 1 : 0;
  }
  --cuts;
}

bool Bundles::allow(const Pattern& pattern) const {
  for (auto at = pattern.begin(); at != pattern.end(); ++at) {
    const std::vector<int>& rivals = kinds[*at].rivals;
    if (std::count(at, pattern.end(), *at) > stock.counts[*at] ||
        std::find_first_of(at + 1, pattern.end(), rivals.begin(), rivals.end()) != pattern.end())
      return false;
  }
  return true;
}

std::vector<int> Bundles::cuts_of(const Pattern& pattern) const {
  std::vector<int> met;
  for (const int kind : pattern)
    met.insert(met.end(), kinds[kind].cuts.begin(), kinds[kind].cuts.end());
  std::ranges::sort(met);
  std::vector<int> twice;
  for (std::size_t at = 1; at < met.size(); ++at) {
    if (met[at] == met[at - 1]) twice.push_back(met[at++]);
  }
  return twice;
}

}  // namespace fairgrid::identical
