#include "algorithms/balance/auto/walk.hpp"

#include <cmath>

#include "algorithms/balance/auto/pair_split.hpp"

namespace fairgrid::balance {
namespace {

constexpr int no_item = -1;
/// A step looks at no more items of one machine, and about so many pairs of items.
constexpr int most_items_tried = 24;
constexpr int most_swaps_tried = 4000;
constexpr double weight_growth = 1.3;
/// Once for as many raises as there are machines.
constexpr double weight_decay = 0.5;
constexpr double heaviest_weight = 1e12;

class Walk {
 public:
  Walk(const Instance& instance, const Limits& limits, int bits, Schedule& schedule, Random& random,
       Budget& budget)
      : model_(schedule.model()),
        limits_(limits),
        bits_(bits),
        schedule_(schedule),
        random_(random),
        budget_(budget),
        penalties_(model_, limits),
        first_weights_(penalties_.weights.begin(), penalties_.weights.begin() + model_.dimensions),
        splitter_(instance, schedule, random),
        faulty_(model_.machines, 1),
        resting_until_(model_.size()),
        nothing_(model_.dimensions) {
    for (int machine = 0; machine < model_.machines; ++machine) {
      if (limits.is_open(machine)) open_.push_back(machine);
    }
    budget.spend(500 + 20 * Size{model_.machines} + model_.size());
  }

  bool run() {
    if (!clear_closed_machines()) return false;
    for (const int machine : open_) review(machine);
    for (step_ = 1; !faulty_[0].empty() || schedule_.moves() > limits_.moves; ++step_) {
      if (open_.size() < 2 || !budget_.spend(50)) return false;
      const auto faults = std::ssize(faulty_[0]);
      const auto drawn =
          random_.below(faults + static_cast<int>(schedule_.moves() > limits_.moves));
      mend(drawn < faults ? faulty_[0][drawn] : open_[random_.below(open_.size())]);
    }
    return true;
  }

 private:
  /// `out` leaves the machine for the partner, and `in` comes from there. One may be missing.
  struct Exchange {
    double change = HUGE_VAL;
    int partner = no_machine;
    int out = no_item;
    int in = no_item;
  };

  [[nodiscard]] std::span<const Size> needs(int item) const {
    return item == no_item ? nothing_ : model_.needs[item];
  }

  void review(int machine) {
    const bool is_sound =
        schedule_.clashes(machine) == 0 && limits_.admit(machine, schedule_.sums(machine));
    faulty_.move(machine, is_sound ? IndexSets::no_set : 0);
  }

  bool clear_closed_machines() {
    for (int item = 0; item < model_.size(); ++item) {
      if (limits_.is_open(schedule_.machine_of()[item])) continue;
      Exchange best;
      for (const int machine : open_) {
        const std::span<const Size> sums = schedule_.sums(machine);
        const double change = penalties_.of(machine, sums, needs(item), nothing_) -
                              penalties_.of(machine, sums) + schedule_.clashes(item, machine);
        if (model_.items[item].allows(machine) && change < best.change) best = {change, machine};
      }
      if (best.partner == no_machine || !budget_.spend(10 * std::ssize(open_))) return false;
      schedule_.move(item, best.partner);
    }
    return true;
  }

  /// Those that may move now, and `no_item`.
  void sample(int machine, std::vector<int>& sampled) {
    const std::span<const int> items = schedule_.items(machine);
    const auto count = static_cast<int>(items.size());
    const int first = count > most_items_tried ? random_.below(count) : 0;
    sampled.assign(1, no_item);
    for (int at = 0; at < std::min(count, most_items_tried); ++at) {
      const int item = items[first + at < count ? first + at : first + at - count];
      if (resting_until_[item] <= step_) sampled.push_back(item);
    }
  }

  /// What the exchange does to the clashes and the moves.
  [[nodiscard]] double rules_change(int machine, const Exchange& exchange) const {
    int here = 0;
    int there = 0;
    Size moves = schedule_.moves();
    for (const auto& [item, sign] : {std::pair(exchange.out, 1), std::pair(exchange.in, -1)}) {
      if (item == no_item) continue;
      const Item& rules = model_.items[item];
      moves += sign * (rules.moves_to(exchange.partner) - rules.moves_to(machine));
      if (rules.groups.empty()) continue;
      here -= sign * schedule_.clashes(item, machine);
      there += sign * schedule_.clashes(item, exchange.partner);
    }
    if (exchange.out != no_item && exchange.in != no_item) {
      for (const int group : model_.items[exchange.out].groups) {
        const auto shared =
            static_cast<int>(std::ranges::count(model_.items[exchange.in].groups, group));
        here -= shared;
        there -= shared;
      }
    }
    return here * penalties_.clash_weights[machine] +
           there * penalties_.clash_weights[exchange.partner] + penalties_.of_moves(moves) -
           penalties_.of_moves(schedule_.moves());
  }

  void try_partner(int machine, int partner, Exchange& best) {
    budget_.spend(25 + 4 * std::ssize(schedule_.items(partner)) + 2 * std::ssize(outs_));
    const std::span<const Size> mine = schedule_.sums(machine);
    const std::span<const Size> theirs = schedule_.sums(partner);
    const double before = penalties_.of(machine, mine) + penalties_.of(partner, theirs);
    const double most_relief = schedule_.clashes(machine) * penalties_.clash_weights[machine] +
                               schedule_.clashes(partner) * penalties_.clash_weights[partner] +
                               penalties_.of_moves(schedule_.moves());
    const bool has_rules = !model_.groups.empty() || limits_.moves != no_limit;
    sample(partner, ins_);
    std::erase_if(ins_,
                  [&](int item) { return item != no_item && !model_.items[item].allows(machine); });
    for (const int out : outs_) {
      if (out != no_item && !model_.items[out].allows(partner)) continue;
      budget_.spend(std::ssize(ins_) * (2 + 2 * model_.dimensions));
      for (const int in : ins_) {
        double change = penalties_.of(machine, mine, needs(in), needs(out)) - before;
        if (change - most_relief >= best.change) continue;
        change += penalties_.of(partner, theirs, needs(out), needs(in));
        if (change - most_relief >= best.change) continue;
        Exchange exchange{change, partner, out, in};
        const double by_rules = has_rules ? rules_change(machine, exchange) : 0;
        if (has_rules) budget_.spend(20);
        exchange.change += by_rules;
        if (exchange.change < best.change &&
            (by_rules != 0 || !std::ranges::equal(needs(in), needs(out))))
          best = exchange;
      }
    }
  }

  Exchange best_exchange(int machine) {
    Exchange best;
    sample(machine, outs_);
    std::size_t at = random_.below(open_.size());
    for (std::size_t left = open_.size(), tried = 0; left > 0 && tried < most_swaps_tried; --left) {
      at = at + 1 < open_.size() ? at + 1 : 0;
      if (open_[at] == machine) continue;
      try_partner(machine, open_[at], best);
      tried += outs_.size() * ins_.size();
    }
    return best;
  }

  /// Mostly one that could take an item of the machine, or has a fault of its own.
  int draw_partner(int machine) {
    if (faulty_[0].size() > 1 && random_.chance(0.2))
      return faulty_[0][random_.below(faulty_[0].size())];
    const std::span<const int> items = schedule_.items(machine);
    const Item* leaving =
        items.empty() ? nullptr : &model_.items[items[random_.below(items.size())]];
    for (int left = most_items_tried;; --left) {
      const int partner = open_[random_.below(open_.size())];
      if (left == 0 || leaving == nullptr || (partner != machine && leaving->allows(partner)))
        return partner;
    }
  }

  /// Splits with other machines, for about as much work as the exchanges took.
  bool split_with_some(int machine, std::int64_t work) {
    for (const std::int64_t end = budget_.spent() + work;
         budget_.spent() < end && !budget_.exhausted();) {
      const int partner = draw_partner(machine);
      if (partner == machine) continue;
      const int bits = std::max(std::min(bits_, 5), bits_ - std::countr_one(random_.bits()));
      const bool helps = splitter_.split(machine, partner, penalties_, bits, true, budget_);
      review(machine);
      review(partner);
      if (helps) return true;
    }
    return false;
  }

  void mend(int machine) {
    const std::int64_t start = budget_.spent();
    const Exchange best = best_exchange(machine);
    if (best.change >= -1e-12) {
      if (!split_with_some(machine, budget_.spent() - start)) raise_weights(machine);
      return;
    }
    for (const auto& [item, to] :
         {std::pair(best.out, best.partner), std::pair(best.in, machine)}) {
      if (item == no_item) continue;
      schedule_.move(item, to);
      resting_until_[item] = step_ + 2 + random_.below(3);
    }
    review(machine);
    review(best.partner);
  }

  void raise_weights(int machine) {
    double heaviest = 0;
    for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
      if (penalties_.of_sum(machine, dimension, schedule_.sums(machine)[dimension]) == 0) continue;
      double& weight = penalties_.weights[machine * model_.dimensions + dimension];
      heaviest = std::max(heaviest, (weight *= weight_growth) / first_weights_[dimension]);
    }
    if (schedule_.clashes(machine) > 0)
      heaviest = std::max(heaviest, penalties_.clash_weights[machine] *= weight_growth);
    if (schedule_.moves() > limits_.moves)
      heaviest = std::max(heaviest, penalties_.moves_weight *= weight_growth);
    if (++raises_ % std::ssize(open_) == 0 || heaviest > heaviest_weight)
      ease_weights(heaviest > heaviest_weight ? 1e-3 : weight_decay);
  }

  void ease_weights(double factor) {
    for (const int machine : open_) {
      for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
        double& weight = penalties_.weights[machine * model_.dimensions + dimension];
        weight = std::max(first_weights_[dimension], weight * factor);
      }
      penalties_.clash_weights[machine] = std::max(1.0, penalties_.clash_weights[machine] * factor);
    }
    penalties_.moves_weight = std::max(1.0, penalties_.moves_weight * factor);
  }

  const Model& model_;
  const Limits& limits_;
  int bits_;
  Schedule& schedule_;
  Random& random_;
  Budget& budget_;
  Penalties penalties_;
  std::vector<double> first_weights_;
  PairSplitter splitter_;
  std::vector<int> open_;
  /// One set: the machines that break a limit or hold a clash.
  IndexSets faulty_;
  std::int64_t step_ = 0;
  std::int64_t raises_ = 0;
  std::vector<std::int64_t> resting_until_;
  std::vector<Size> nothing_;
  std::vector<int> outs_;
  std::vector<int> ins_;
};

}  // namespace

bool walk_to(const Instance& instance, const Limits& limits, int bits, Schedule& schedule,
             Random& random, Budget& budget) {
  return Walk(instance, limits, bits, schedule, random, budget).run();
}

}  // namespace fairgrid::balance
