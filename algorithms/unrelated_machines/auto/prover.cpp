#include "algorithms/unrelated_machines/auto/prover.hpp"

#include <algorithm>

#include "algorithms/unrelated_machines/bounds.hpp"

namespace fairgrid::unrelated_machines {
namespace {

/// When the incumbent overtakes a search this young, a new one with fewer pairs is quicker.
constexpr std::int64_t young_search_nodes = 20;
/// Bisection ends at this fraction of the bound.
constexpr Time root_precision = 1 << 15;

}  // namespace

Prover::Prover(const Instance& instance, const TimePrices& prices, Incumbent& incumbent)
    : instance_(instance), prices_(prices), incumbent_(incumbent) {
  incumbent.tighten(shortest_times_bound(instance));
  follow_prices();
}

void Prover::follow_prices() {
  incumbent_.tighten(round_up_safely(prices_.total, rounding_error(instance_)));
  surviving_ = incumbent_.value();
  multipliers_ = prices_.of_job;
  search_.reset();
}

void Prover::open_search(Time capacity, Budget& budget) {
  search_.emplace(instance_, prices_, capacity, incumbent_.bound(), multipliers_);
  budget.spend(4 * std::ssize(instance_.times));
}

/// True if the search ended, and so raised the bound.
bool Prover::advance(Budget& budget) {
  ++nodes_;
  const bool refuted = search_->advance(incumbent_, budget);
  if (search_->nodes() == 1) multipliers_ = search_->root_multipliers();
  if (!refuted) return false;
  incumbent_.tighten(search_->capacity() + 1);
  if (search_->nodes() > 1) ++trees_refuted_;
  search_.reset();
  return true;
}

void Prover::probe_root(Time precision, Budget& budget) {
  open_search(incumbent_.bound() + std::min(stride_, (surviving_ - 1 - incumbent_.bound()) / 2),
              budget);
  if (advance(budget)) {
    stride_ = std::min(3 * stride_ + 1 + precision, surviving_);
    return;
  }
  surviving_ = search_->capacity();
  // At the bound itself, this is the search that would come next.
  if (surviving_ > incumbent_.bound()) search_.reset();
}

void Prover::work(Budget& budget) {
  if (nodes_ == 0) incumbent_.tighten(counting_bound(instance_, budget.stop()));
  while (!incumbent_.proven() && !budget.exhausted()) {
    const Time highest = incumbent_.value() - 1;
    surviving_ = std::min(surviving_, highest);
    if (search_ && search_->capacity() > highest && search_->nodes() < young_search_nodes)
      search_.reset();
    if (search_ && search_->capacity() < incumbent_.bound()) search_.reset();
    const Time precision = incumbent_.bound() / root_precision;
    if (search_) {
      advance(budget);
    } else if (surviving_ - incumbent_.bound() > precision) {
      probe_root(precision, budget);
    } else {
      // Tight capacities are the quickest to settle either way, but a wide gap has too many: take
      // a quarter of it, then a half, then all.
      open_search(
          incumbent_.bound() + ((highest - incumbent_.bound()) >> std::max(0, 2 - trees_refuted_)),
          budget);
      advance(budget);
    }
  }
}

std::optional<Solution> Prover::suggestion() const {
  if (!search_) return std::nullopt;
  return search_->rounded();
}

}  // namespace fairgrid::unrelated_machines
