// Starts from iSMART and two roundings of the LP. Ever longer rounds of annealing raise the score,
// and after each the exact search tries to beat it or prove it. The jobs that are left are handed
// out last.
#include "algorithms/fair_allocation/auto/annealing.hpp"
#include "algorithms/fair_allocation/auto/exchanges.hpp"
#include "algorithms/fair_allocation/auto/leftovers.hpp"
#include "algorithms/fair_allocation/auto/packing.hpp"
#include "algorithms/fair_allocation/auto/starts.hpp"
#include "algorithms/fair_allocation/bounds.hpp"
#include "algorithms/fair_allocation/ismart.hpp"
#include "algorithms/fair_allocation/lp/sifting.hpp"
#include "algorithms/fair_allocation/problem.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr std::int64_t default_effort = 48'000'000;
/// Rounds stop growing here, so that a time limit never wastes much of one long cooling.
constexpr std::int64_t longest_round = 2'000'000'000;
/// The most work on the total benefit that a stop has to wait for.
constexpr std::int64_t longest_finish = 10'000'000;
/// Up to this size iSMART is too quick to be worth stopping, so no answer falls below its.
constexpr std::int64_t quick_pairs = 1'000'000;

class Solver {
 public:
  Solver(const Instance& instance, Run& run)
      : instance_(instance),
        random_(run.random),
        stop_(run.stop),
        budget_(run.settings.integer("effort"), run.stop),
        incumbent_(lowest_score_first(
            instance, instance.jobs() <= quick_pairs / instance.machines() ? Stop() : run.stop)),
        score_(lowest_score(instance, incumbent_)) {}

  Answer run() {
    start();
    const std::int64_t reserve =
        std::min(budget_.left() / 25, 20 * exchange_work * instance_.jobs());
    std::int64_t round = 50 * exchange_work * instance_.jobs();
    while (!proven() && !budget_.exhausted() && budget_.left() > reserve) {
      round = std::min(round, longest_round);
      solve_lp_within(std::min(budget_.spent() + round, budget_.left()) / 4);
      // The last round takes all that is left, since one long cooling beats two short ones.
      const std::int64_t left = std::max<std::int64_t>(0, budget_.left() - reserve);
      const bool last = left < 4 * round;
      improve(last ? left : round);
      if (!last) prove(std::min(3 * round, left / 3));
      round *= 4;
    }
    add_benefit(reserve);
    return {.solution = std::move(incumbent_), .bound = if_known(bound_)};
  }

 private:
  [[nodiscard]] bool proven() const { return bound_ <= score_ * (1 + score_tolerance / 2); }

  bool offer(Solution machine_of) {
    const double score = lowest_score(instance_, machine_of);
    if (score <= score_) return false;
    score_ = score;
    incumbent_ = std::move(machine_of);
    return true;
  }

  void tighten(double bound) {
    if (bound < bound_) bound_ = attainable_score(instance_, bound, stop_);
  }

  /// Takes a fixed number of passes over the instance, which the budget does not count.
  void start() {
    const auto settled = [&] { return proven() || stop_.requested(); };
    if (settled()) return;
    if (some_machine_earns_nothing(instance_)) bound_ = 0;
    if (settled()) return;
    const ProductForm product(instance_, stop_);
    tighten(product.score_bound());
    lp_solved_ = product.exact();
    if (!lp_solved_ && !settled()) follow_prices();
    if (!settled()) offer(fill_by_density(instance_, bound_, stop_));
  }

  void follow_prices() {
    const Prices prices = estimate_prices(instance_, Goal::fairness, stop_);
    const Market market = market_at(instance_, Goal::fairness, prices, stop_);
    if (stop_.requested()) return;
    tighten(market.bound);
    offer(fill_by_prices(instance_, prices, bound_, random_, stop_));
    guidance_ = guidance_from(instance_, prices, market, stop_);
  }

  /// Clp cannot be held to a budget, so it waits until its usual cost is affordable.
  void solve_lp_within(std::int64_t work) {
    const std::int64_t jobs = instance_.jobs();
    const std::int64_t usual_work = jobs * (10'000 + 200 * jobs);
    if (lp_solved_ || usual_work > work) return;
    tighten(sifted_bound(instance_, Goal::fairness, bound_, stop_));
    budget_.spend(usual_work);
    lp_solved_ = true;
  }

  void improve(std::int64_t work) {
    Budget part = budget_.part(work);
    part.spend(instance_.jobs());
    offer(anneal(instance_, guidance_, incumbent_, bound_, random_, part));
  }

  void prove(std::int64_t work) {
    Budget part = budget_.part(work);
    while (!proven() && !part.exhausted()) {
      const double beyond = score_ * (1 + score_tolerance / 2);
      Packing packing = pack_above(instance_, beyond, part);
      if (packing.impossible) bound_ = beyond;
      if (!packing.solution || !offer(std::move(*packing.solution))) return;
    }
  }

  void add_benefit(std::int64_t work) {
    const bool hurried = stop_.requested();
    Budget finish(hurried ? std::min(work, longest_finish) : work, hurried ? Stop() : stop_);
    incumbent_ = use_leftovers(instance_, guidance_, std::move(incumbent_), random_, finish);
  }

  const Instance& instance_;
  Random& random_;
  Stop stop_;
  Budget budget_;
  Solution incumbent_;
  double score_;
  double bound_ = std::numeric_limits<double>::infinity();
  bool lp_solved_ = false;
  Guidance guidance_;
};

}  // namespace

Algorithm auto_solver() {
  return {.name = "auto",
          .summary = "annealing over exchanges of several jobs, the LP bound, and an exact search",
          .parameters = {Parameter::effort(default_effort)},
          .solve = [](const Instance& instance, Run& run) { return Solver(instance, run).run(); }};
}

}  // namespace fairgrid::fair_allocation
