// Starts from iSMART and the LP bound. Ever longer rounds of annealing raise the score, and after
// each the exact search tries to beat it or prove it. The jobs that are left are handed out last.
#include "algorithms/fair_allocation/auto/annealing.hpp"
#include "algorithms/fair_allocation/auto/exchanges.hpp"
#include "algorithms/fair_allocation/auto/leftovers.hpp"
#include "algorithms/fair_allocation/auto/packing.hpp"
#include "algorithms/fair_allocation/bounds.hpp"
#include "algorithms/fair_allocation/ismart.hpp"
#include "algorithms/fair_allocation/problem.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr std::int64_t default_effort = 48'000'000;
/// Rounds stop growing here, so that a time limit never wastes much of one long cooling.
constexpr std::int64_t longest_round = 2'000'000'000;

class Solver {
 public:
  Solver(const Instance& instance, Run& run)
      : instance_(instance),
        random_(run.random),
        budget_(run.settings.integer("effort"), run.stop),
        // Not to be stopped: no answer may fall below iSMART's.
        incumbent_(lowest_score_first(instance, {})),
        score_(lowest_score(instance, incumbent_)) {}

  Answer run() {
    tighten_bound(std::min(budget_.left() / 4, longest_round));
    const std::int64_t reserve =
        std::min(budget_.left() / 25, 20 * exchange_work * instance_.jobs());
    std::int64_t round = 50 * exchange_work * instance_.jobs();
    while (!proven() && !budget_.exhausted() && budget_.left() > reserve) {
      round = std::min(round, longest_round);
      // The last round takes all that is left, since one long cooling beats two short ones.
      const std::int64_t left = budget_.left() - reserve;
      const bool last = left < 4 * round;
      improve(last ? left : round);
      if (!last) prove(std::min(3 * round, left / 3));
      // A time limit leaves no time for this at the end.
      if (!last && round > default_effort) add_benefit(reserve);
      round *= 4;
    }
    add_benefit(reserve);
    return {.solution = std::move(incumbent_), .bound = bound_};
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

  void tighten_bound(std::int64_t work) {
    Budget part = budget_.part(work);
    bound_ = score_bound(instance_, part);
  }

  void improve(std::int64_t work) {
    Budget part = budget_.part(work);
    part.spend(instance_.jobs());
    offer(anneal(instance_, incumbent_, bound_, random_, part));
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
    Budget part = budget_.part(work);
    incumbent_ = use_leftovers(instance_, std::move(incumbent_), random_, part);
    score_ = lowest_score(instance_, incumbent_);
  }

  const Instance& instance_;
  Random& random_;
  Budget budget_;
  Solution incumbent_;
  double score_;
  double bound_ = 0;
};

}  // namespace

Algorithm auto_solver() {
  return {.name = "auto",
          .summary = "annealing over exchanges of several jobs, the LP bound, and an exact search",
          .parameters = {Parameter::effort(default_effort)},
          .solve = [](const Instance& instance, Run& run) { return Solver(instance, run).run(); }};
}

}  // namespace fairgrid::fair_allocation
