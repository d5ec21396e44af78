// The two problems mirror each other. Machine covering maximises the smallest load, and asks that
// every load reach a target. Identical machines minimises the largest, and asks that none pass it.
#pragma once

#include <algorithm>
#include <span>

#include "algorithms/core/problem.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

/// A load times this is its score, which is better the higher it is in both problems.
constexpr Size sign_of(Sense sense) { return sense == Sense::maximise ? 1 : -1; }

constexpr Size worse_of(Sense sense, Size one, Size other) {
  return sense == Sense::maximise ? std::min(one, other) : std::max(one, other);
}

/// The objective: the smallest load, or the makespan.
inline Size worst_load(Sense sense, std::span<const Size> loads) {
  return sense == Sense::maximise ? std::ranges::min(loads) : std::ranges::max(loads);
}

/// The loads from `least` to `most`.
struct Window {
  Size least = 0;
  Size most = 0;
  [[nodiscard]] bool holds(Size load) const { return least <= load && load <= most; }
};

struct Target {
  Sense sense = Sense::maximise;
  Size load = 0;

  [[nodiscard]] bool covering() const { return sense == Sense::maximise; }
  [[nodiscard]] Size sign() const { return sign_of(sense); }
  [[nodiscard]] Size score() const { return sign() * load; }

  /// What machines with this total have to spare: their surplus, or their free room. Negative if
  /// they miss the target.
  [[nodiscard]] Size slack(Size total, int machines = 1) const {
    return sign() * (total - machines * load);
  }
  [[nodiscard]] bool met_by(Size machine_load) const { return slack(machine_load) >= 0; }
  [[nodiscard]] Target eased_by(Size amount) const { return {sense, load - sign() * amount}; }

  /// The loads that meet the target and are no better than `best`.
  [[nodiscard]] Window up_to(Size best) const {
    return covering() ? Window{load, best} : Window{best, load};
  }
  /// Where each load lies if the machines share `total`, and all meet the target.
  [[nodiscard]] Window window(Size total, int machines) const {
    return up_to(total - (machines - 1) * load);
  }

  bool operator==(const Target&) const = default;
};

}  // namespace fairgrid::identical
