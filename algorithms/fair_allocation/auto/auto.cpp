// Starts from two greedy rules and two roundings of the LP. Ever longer rounds of annealing raise
// the score, and after each the exact searches try to beat it or prove it. The jobs that are left
// are handed out last.
#include "algorithms/identical/auto/auto.hpp"
#include "algorithms/fair_allocation/auto/annealing.hpp"
#include "algorithms/fair_allocation/auto/covering.hpp"
#include "algorithms/fair_allocation/auto/exchanges.hpp"
#include "algorithms/fair_allocation/auto/leftovers.hpp"
#include "algorithms/fair_allocation/auto/options.hpp"
#include "algorithms/fair_allocation/auto/packing.hpp"
#include "algorithms/fair_allocation/auto/prover.hpp"
#include "algorithms/fair_allocation/auto/starts.hpp"
#include "algorithms/fair_allocation/bounds.hpp"
#include "algorithms/fair_allocation/lp/sifting.hpp"
#include "algorithms/fair_allocation/paper/ismart.hpp"
#include "algorithms/fair_allocation/problem.hpp"
#include "algorithms/search/turns.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr int parts_to_one_reserve = 25;
/// Rounds stop growing here, so that a time limit never wastes much of one long cooling.
constexpr std::int64_t longest_round = 2'000'000'000;
/// The most work on the total benefit that a stop has to wait for.
constexpr std::int64_t longest_finish = 10'000'000;
/// Up to this size the greedy rules are too quick to be worth stopping, so no answer is below them.
constexpr std::int64_t quick_pairs = 1'000'000;

class Solver {
 public:
  Solver(const Instance& instance, Run& run)
      : options_(run.settings),
        instance_(instance),
        random_(run.random),
        stop_(run.stop),
        budget_(run.settings.integer("effort"), run.stop),
        incumbent_(instance, run.stop) {
    incumbent_.report_to(run);
    const bool is_quick = instance.jobs() <= quick_pairs / instance.machines();
    densest_ = lowest_score_first(instance, is_quick ? Stop() : run.stop, Merit::density);
    incumbent_.offer(lowest_score_first(instance, is_quick ? Stop() : run.stop));
  }

  Answer run() {
    start();
    // Annealing that follows prices does better from their own rounding, even if that scores less.
    if (guidance_.empty()) offer_densest();
    const std::int64_t sweep = exchange_work * instance_.jobs();
    const std::int64_t reserve =
        std::min(budget_.left() / parts_to_one_reserve, options_.leftover_sweeps * sweep);
    const auto finished = [&] {
      return incumbent_.proven() || budget_.exhausted() || budget_.left() <= reserve;
    };
    take_turns({options_.first_sweeps * sweep, options_.growth, longest_round}, budget_, finished,
               [&](int, std::int64_t work) { play(work, reserve); });
    offer_densest();
    return {.solution = with_leftovers(reserve),
            .bound = if_known(incumbent_.bound()),
            .text_metrics = incumbent_.credits().measurements()};
  }

 private:
  void offer_densest() {
    incumbent_.credit("start");
    incumbent_.offer(densest_);
  }

  void play(std::int64_t work, std::int64_t reserve) {
    if (options_.covering && covering_helps_) cover(work);
    if (incumbent_.proven()) return;
    if (options_.lp) solve_lp_within(std::min(budget_.spent() + work, budget_.left()) / 4);
    // The last round takes all that is left, since one long cooling beats two short ones.
    const std::int64_t left = std::max<std::int64_t>(0, budget_.left() - reserve);
    const bool last =
        options_.annealing && left < options_.annealing.of(work * options_.growth / 100);
    if (options_.annealing) improve(last ? left : options_.annealing.of(work));
    if (!last) prove(work, left / 3);
  }

  /// Takes a fixed number of passes over the instance, which the budget does not count.
  void start() {
    const auto settled = [&] { return incumbent_.proven() || stop_.requested(); };
    if (settled()) return;
    if (some_machine_earns_nothing(instance_)) incumbent_.tighten(0);
    if (settled()) return;
    const ProductForm product(instance_, stop_);
    incumbent_.tighten(product.score_bound());
    lp_solved_ = product.exact();
    incumbent_.credit("prices");
    if (options_.prices && !lp_solved_ && !settled()) follow_prices();
    incumbent_.credit("start");
    if (!settled()) incumbent_.offer(fill_by_density(instance_, incumbent_.bound(), stop_));
    if (settled()) return;
    covering_helps_ = resembles_covering(instance_);
    kinds_ = kinds_of(instance_);
  }

  void follow_prices() {
    const MachineDuals prices = estimate_prices(instance_, Goal::fairness, stop_);
    const Subproblem subproblem = solve_subproblem(instance_, Goal::fairness, prices, stop_);
    if (stop_.requested()) return;
    incumbent_.tighten(subproblem.bound);
    incumbent_.offer(fill_by_prices(instance_, prices, incumbent_.bound(), random_, stop_));
    guidance_ = guidance_from(instance_, prices, subproblem, stop_);
  }

  /// Clp cannot be held to a budget, so it waits until its usual cost is affordable.
  void solve_lp_within(std::int64_t work) {
    const std::int64_t jobs = instance_.jobs();
    // Pivots grow with the jobs, and so does the cost of each.
    const std::int64_t usual_work = jobs * (10'000 + 200 * jobs);
    if (lp_solved_ || usual_work > work) return;
    incumbent_.credit("lp");
    incumbent_.tighten(sifted_bound(instance_, Goal::fairness, incumbent_.bound(), stop_));
    budget_.spend(usual_work);
    lp_solved_ = true;
  }

  void improve(std::int64_t work) {
    Budget part = budget_.part(work);
    part.spend(instance_.jobs());
    incumbent_.credit("annealing");
    incumbent_.offer(
        anneal(instance_, guidance_, incumbent_.solution(), incumbent_.bound(), random_, part));
  }

  void cover(std::int64_t work) {
    incumbent_.credit("covering");
    Budget part = budget_.part(options_.covering.of(work));
    covering_helps_ = solve_as_covering(instance_, incumbent_, random_, part);
  }

  /// The search that is likelier to end goes first.
  void prove(std::int64_t turn, std::int64_t most_for_packing) {
    const std::int64_t branching = std::min(options_.branching.of(turn), 2 * most_for_packing);
    const bool can_branch = options_.branching && kinds_;
    if (can_branch && kinds_->coarse) branch(branching);
    list_and_pack(std::min(options_.packing.of(turn), most_for_packing));
    const bool waited = budget_.spent() > options_.branching_wait;
    if (can_branch && !kinds_->coarse && waited && !incumbent_.proven()) branch(branching);
  }

  void branch(std::int64_t work) {
    incumbent_.credit("branching");
    if (!prover_) prover_.emplace(*kinds_, incumbent_, random_, stop_);
    Budget part = budget_.part(std::min(work, budget_.left() / 2));
    prover_->work(part);
  }

  void list_and_pack(std::int64_t work) {
    incumbent_.credit("packing");
    Budget part = budget_.part(work);
    while (!incumbent_.proven() && !part.exhausted()) {
      const SearchResult result = pack_above(instance_, incumbent_.just_above(), part);
      if (result.decision == Decision::refuted) incumbent_.tighten(incumbent_.just_above());
      if (result.decision != Decision::found || !incumbent_.offer(result.solution)) return;
    }
  }

  Solution with_leftovers(std::int64_t work) {
    const bool hurried = stop_.requested();
    Budget finish(hurried ? std::min(work, longest_finish) : work, hurried ? Stop() : stop_);
    return use_leftovers(instance_, guidance_, incumbent_.solution(), random_, finish);
  }

  AutoOptions options_;
  const Instance& instance_;
  Random& random_;
  Stop stop_;
  Budget budget_;
  Incumbent incumbent_;
  Solution densest_;
  bool covering_helps_ = false;
  std::optional<Kinds> kinds_;
  std::optional<Prover> prover_;
  bool lp_solved_ = false;
  Guidance guidance_;
};

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "annealing over exchanges of several jobs, LP bounds, and exact searches",
          .revision = revision_with(3, {identical::auto_revision, ismart().revision}),
          .parameters = parameters_of<AutoOptions>(default_effort),
          .metrics = Credits::metrics(),
          .solve = [](const Instance& instance, Run& run) { return Solver(instance, run).run(); },
          .is_recommended = true};
}

}  // namespace fairgrid::fair_allocation
