// Constraint search with a variable for each copy, whose domain is a set of places. The copies of
// a symbol form a circular chain of limited gaps, and no two copies share a place. Branching
// follows the failures (Boussemart, Hemery, Lecoutre and Sais), so it finds the few symbols that
// clash and leaves the rest alone. Symbols that appear once only fill the holes at the end.
//
// F. Boussemart, F. Hemery, C. Lecoutre and L. Sais, "Boosting systematic search by weighting
//   constraints", ECAI 2004.
#include "algorithms/fair_sequences/auto/copy_search.hpp"

#include <cassert>
#include <numeric>

#include "algorithms/fair_sequences/auto/matching.hpp"

namespace fairgrid::fair_sequences {
namespace {

/// The copies of twins, symbols with the same deadline and count, in order of place. Every stretch
/// as long as the deadline holds each twin, so their places can be dealt out to them in turn:
/// copy j + twins is the next copy of the same symbol as copy j.
struct Chain {
  int first_symbol = 0;
  int twins = 0;
  int copies_each = 0;
  int least_gap = 0;
  int deadline = 0;
  int first = 0;

  [[nodiscard]] int size() const { return twins * copies_each; }
};

template <class Set>
class CopySearch {
 public:
  CopySearch(std::span<const int> deadlines, std::span<const int> copies, int length,
             Budget& budget)
      : length_(length), budget_(budget) {
    for (int symbol = 0; symbol < std::ssize(copies); ++symbol) {
      if (copies[symbol] == 1) {
        singles_.push_back(symbol);
      } else {
        add_symbol(symbol, copies[symbol], deadlines[symbol]);
      }
    }
  }

  SearchResult run() {
    Node root;
    root.open = places::before<Set>(length_);
    for (const Chain& chain : chains_) {
      std::fill_n(&root.domains[chain.first], chain.size(), root.open);
      std::fill_n(&root.domains[chain.first], chain.twins, places::before<Set>(chain.deadline));
    }
    root.unplaced = places::before<Set>(copies_);
    stale_ = places::before<std::uint64_t>(std::ssize(chains_));
    if (!chains_.empty()) fix_rotation(root);
    if (search(root)) return {Decision::found, matched_sequence()};
    return budget_.exhausted() ? SearchResult{} : SearchResult{Decision::refuted};
  }

 private:
  struct Node {
    std::array<Set, places::capacity<Set>> domains{};
    /// The copies whose place, if they have one, is not yet withheld from the others.
    Set unplaced = 0;
    Set open = 0;
  };

  void add_symbol(int symbol, int copies, int deadline) {
    if (chains_.empty() || chains_.back().copies_each != copies ||
        chains_.back().deadline != deadline) {
      const int least_gap = std::max(2, length_ - (copies - 1) * deadline);
      chains_.push_back({symbol, 0, copies, least_gap, deadline, copies_});
    }
    ++chains_.back().twins;
    std::fill_n(&chain_of_[copies_], copies, std::ssize(chains_) - 1);
    copies_ += copies;
  }

  /// Turns the circle so that the stiffest chain's shortest gap starts at place 0.
  void fix_rotation(Node& root) const {
    const Chain& anchor = *std::ranges::min_element(
        chains_, {}, [](const Chain& chain) { return chain.copies_each * chain.deadline; });
    root.domains[anchor.first] = 1;
    root.domains[anchor.first + anchor.twins] =
        places::before<Set>(length_ / anchor.copies_each + 1);
  }

  bool search(Node& node) {
    while (budget_.spend(length_) && propagate(node)) {
      if (node.unplaced == 0) return true;
      const int copy = most_constrained(node);
      const Set domain = node.domains[copy];
      const int middle = std::midpoint(places::lowest(domain), places::highest(domain));
      const Set early = places::before<Set>(middle + 1);
      Node child = node;
      decide(child, copy, early);
      if (search(child)) return true;
      decide(node, copy, ~early);
    }
    return false;
  }

  void decide(Node& node, int copy, Set allowed) {
    stale_ = 0;
    last_decided_ = copy;
    restrict_to(node, copy, allowed);
  }

  [[nodiscard]] int most_constrained(const Node& node) const {
    int best = -1;
    double best_score = 0;
    for (Set rest = node.unplaced; rest != 0; rest &= rest - 1) {
      const int copy = places::lowest(rest);
      const double score = (1.0 + failures_[copy]) / places::count(node.domains[copy]);
      if (score > best_score) {
        best = copy;
        best_score = score;
      }
    }
    return best;
  }

  /// False if no place is left.
  bool restrict_to(Node& node, int copy, Set allowed) {
    Set& domain = node.domains[copy];
    if ((domain & ~allowed) == 0) return true;
    domain &= allowed;
    stale_ |= std::uint64_t{1} << chain_of_[copy];
    return domain != 0 || blame(copy);
  }

  /// Counts a failure against the copy that met it and the decision that led to it.
  bool blame(int copy) {
    ++failures_[copy];
    ++failures_[last_decided_];
    return false;
  }

  bool propagate(Node& node) {
    while (stale_ != 0) {
      while (stale_ != 0) {
        const int index = places::lowest(stale_);
        stale_ &= stale_ - 1;
        if (!tighten_chain(node, chains_[index])) return false;
        if (stale_ == 0 && !withhold_taken_places(node)) return false;
      }
      if (!filter_by_matching(node)) return false;
    }
    return true;
  }

  bool tighten_chain(Node& node, const Chain& chain) {
    budget_.spend(2 * chain.size());
    for (int twin = 0; twin < chain.twins; ++twin) {
      if (!limit_gaps(node, chain, chain.first + twin)) return false;
    }
    return keep_in_turn(node, chain) && keep_copies_needed(node, chain);
  }

  /// Arc consistency around the circle of one symbol's copies.
  bool limit_gaps(Node& node, const Chain& chain, int first) {
    using namespace places;
    const int step = chain.twins;
    const int last = first + chain.size() - step;
    const int least_span = length_ - chain.deadline;
    const int most_span = length_ - chain.least_gap;
    auto& domains = node.domains;
    while (true) {
      for (int copy = first; copy < last; copy += step) {
        domains[copy + step] &= later(domains[copy], chain.least_gap, chain.deadline);
      }
      domains[last] &= later(domains[first], least_span, most_span);
      for (int copy = last; copy > first; copy -= step) {
        domains[copy - step] &= earlier(domains[copy], chain.least_gap, chain.deadline);
      }
      if (domains[first] == 0) return blame(first);
      const Set closing = domains[first] & earlier(domains[last], least_span, most_span);
      if (std::exchange(domains[first], closing) == closing) return true;
    }
  }

  bool keep_in_turn(Node& node, const Chain& chain) {
    if (chain.twins == 1) return true;
    for (int copy = chain.first + 1; copy < chain.first + chain.size(); ++copy) {
      if (!keep_apart(node, copy - 1, copy, 1)) return false;
    }
    return true;
  }

  /// A copy could be deleted if the gaps on its two sides came to less than deadline + 2.
  bool keep_copies_needed(Node& node, const Chain& chain) {
    if (chain.least_gap > 2 || chain.copies_each == 2) return true;
    for (int from = chain.first; from < chain.first + chain.size(); ++from) {
      const bool wraps = from + 2 * chain.twins >= chain.first + chain.size();
      const int to = from + 2 * chain.twins - (wraps ? chain.size() : 0);
      if (!keep_apart(node, from, to, chain.deadline + 2 - (wraps ? length_ : 0))) return false;
    }
    return true;
  }

  /// The place of `to` is at least that of `from` plus the distance.
  bool keep_apart(Node& node, int from, int to, int distance) {
    using namespace places;
    return restrict_to(node, to, ~before<Set>(lowest(node.domains[from]) + distance)) &&
           restrict_to(node, from, before<Set>(highest(node.domains[to]) - distance + 1));
  }

  bool withhold_taken_places(Node& node) {
    budget_.spend(length_ / 2);
    const Set was_open = node.open;
    for (Set rest = node.unplaced; rest != 0; rest &= rest - 1) {
      const int copy = places::lowest(rest);
      if (!places::single(node.domains[copy])) continue;
      if ((node.open & node.domains[copy]) == 0) return blame(copy);
      node.open ^= node.domains[copy];
      node.unplaced ^= rest & -rest;
    }
    if (node.open == was_open) return true;
    for (Set rest = node.unplaced; rest != 0; rest &= rest - 1) {
      if (!restrict_to(node, places::lowest(rest), node.open)) return false;
    }
    return true;
  }

  bool filter_by_matching(Node& node) {
    budget_.spend(length_);
    const std::span<const Set> domains(node.domains.data(), copies_);
    if (const int copy = matching_.complete(domains); copy >= 0) return blame(copy);
    for (Set rest = node.open; rest != 0;) {
      const Set component = matching_.component(domains, rest);
      if (component == node.open) break;
      rest ^= component;
      for (Set inside = component; inside != 0; inside &= inside - 1) {
        const int copy = matching_.copy_at(places::lowest(inside));
        if (copy >= 0) restrict_to(node, copy, component);
      }
    }
    return true;
  }

  [[nodiscard]] int symbol_of(int copy) const {
    const Chain& chain = chains_[chain_of_[copy]];
    return chain.first_symbol + (copy - chain.first) % chain.twins;
  }

  [[nodiscard]] Solution matched_sequence() const {
    Solution sequence(length_);
    auto single = singles_.begin();
    for (int place = 0; place < length_; ++place) {
      const int copy = matching_.copy_at(place);
      sequence[place] = copy < 0 ? *single++ : symbol_of(copy);
    }
    return sequence;
  }

  int length_;
  Budget& budget_;
  std::vector<Chain> chains_;
  std::vector<int> singles_;
  int copies_ = 0;
  std::array<int, places::capacity<Set>> chain_of_{};
  std::array<std::int64_t, places::capacity<Set>> failures_{};
  int last_decided_ = 0;
  /// The chains with a domain that shrank since they were last tightened.
  std::uint64_t stale_ = 0;
  Matching<Set> matching_;
};

}  // namespace

SearchResult search_copies(std::span<const int> deadlines, std::span<const int> copies,
                           Budget& budget) {
  assert(std::reduce(copies.begin(), copies.end()) <= longest_copy_search);
  const int length = std::reduce(copies.begin(), copies.end());
  if (length <= places::capacity<std::uint64_t>) {
    return CopySearch<std::uint64_t>(deadlines, copies, length, budget).run();
  }
  return CopySearch<__uint128_t>(deadlines, copies, length, budget).run();
}

}  // namespace fairgrid::fair_sequences
