#include "algorithms/fair_allocation/auto/exchanges.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// Lets an exact fit through the kernel's rounding; `allowed` has the last word.
constexpr double float_slack = 2e-7;

/// How often a machine trades with the unassigned jobs alone. When it trades with another, how many
/// of those join in, and how often a job is offered to them instead.
constexpr double solo_chance = 0.15;
constexpr int most_spare_jobs = 3;
constexpr double drop_chance = 0.05;

constexpr std::size_t favourites_offered = 2;
constexpr std::size_t favourites_searched = 64;

/// Keeps the kernel's sums and squares finite.
float narrow(double value) { return static_cast<float>(std::max(-1e15, std::min(value, 1e15))); }

}  // namespace

Exchanges::Exchanges(const Instance& instance, const Guidance& guidance, Solution start,
                     Random& random)
    : instance_(instance),
      guidance_(guidance),
      random_(random),
      loads_(instance),
      machine_of_(std::move(start)),
      kept_(machine_of_),
      jobs_on_(instance.jobs(), instance.machines() + 1) {
  loads_.assign(machine_of_);
  for (int job = 0; job < instance.jobs(); ++job) jobs_on_.move(job, machine_of_[job] + 1);
  for (const double capacity : instance.capacities) shares_.push_back(1 / capacity);
}

bool Exchanges::exchange(int machine, const Penalty& penalty) {
  pair_ = {machine, draw_partner(machine)};
  draw_moves();
  Effects effects{};
  for (std::size_t move = 0; move < moves_.size(); ++move) {
    effects[move] = effect_of(moves_[move], penalty);
  }
  const unsigned combination =
      best_combination(state(penalty), effects) & ((1U << moves_.size()) - 1);
  if (combination == 0 || !allowed(combination, penalty.floor)) return false;
  for (unsigned left = combination; left != 0; left &= left - 1) {
    make(moves_[std::countr_zero(left)]);
  }
  return true;
}

int Exchanges::draw_partner(int machine) {
  if (instance_.machines() == 1) return no_machine;
  if (!guidance_.empty()) {
    const std::vector<int>& jobs = guidance_.favourites[machine];
    const int holder = machine_of_[jobs[random_.below(jobs.size())]];
    if (holder != machine && holder != no_machine) return holder;
  }
  const int other = random_.below(instance_.machines() - 1);
  return other + int{other >= machine};
}

void Exchanges::offer(const Move& move) {
  if (guidance_.empty() || std::ranges::count(moves_, move.job, &Move::job) == 0) {
    moves_.push_back(move);
  }
}

/// Offers the machine a few of its favourites that its partner holds or nobody does.
void Exchanges::draw_favourites(int machine) {
  if (machine == no_machine) return;
  const std::vector<int>& jobs = guidance_.favourites[machine];
  const int partner = pair_[0] + pair_[1] - machine;
  const std::size_t enough = moves_.size() + favourites_offered;
  std::size_t place = random_.below(jobs.size());
  for (auto left = std::min(jobs.size(), favourites_searched); left > 0 && moves_.size() < enough;
       --left) {
    if (++place == jobs.size()) place = 0;
    const int holder = machine_of_[jobs[place]];
    if (holder == partner || holder == no_machine) offer({jobs[place], holder, machine});
  }
}

void Exchanges::draw_moves() {
  moves_.clear();
  if (!guidance_.empty()) {
    for (const int machine : pair_) draw_favourites(machine);
  }
  const auto count = [&](int machine) { return static_cast<int>(jobs_on(machine).size()); };
  // A partial shuffle of the list brings its sample to the front.
  const auto draw = [&](int from, int wanted, auto destination) {
    const std::span<const int> jobs = jobs_on(from);
    const int size = count(from);
    for (int drawn = 0; drawn < std::min(wanted, size); ++drawn) {
      if (wanted < size) jobs_on_.swap_places(from + 1, drawn, drawn + random_.below(size - drawn));
      offer({jobs[drawn], from, destination()});
    }
  };
  const auto left = [&] { return most_moves - static_cast<int>(moves_.size()); };
  const int one = pair_[0];
  const int other = pair_[1];
  if (other == no_machine || (count(no_machine) > 0 && random_.chance(solo_chance))) {
    draw(one, std::max(left() / 2, left() - count(no_machine)), [] { return no_machine; });
    draw(no_machine, left(), [&] { return one; });
    return;
  }
  const auto either = [&] { return pair_[random_.bits() & 1]; };
  const auto mostly = [&](int machine) {
    return [this, machine] { return random_.chance(drop_chance) ? no_machine : machine; };
  };
  const int spare =
      std::max(random_.below(most_spare_jobs + 1), left() - count(one) - count(other));
  draw(no_machine, spare, either);
  draw(one, std::max(left() / 2, left() - count(other)), mostly(other));
  draw(other, left(), mostly(one));
}

Effect Exchanges::state(const Penalty& penalty) const {
  Effect state;
  for (const int side : {0, 1}) {
    const int machine = pair_[side];
    if (machine == no_machine) continue;
    state.excess[side] = narrow(-loads_.free_share(machine) - float_slack);
    state.shortfall[side] =
        narrow((penalty.targets[machine] - loads_.score(machine)) / penalty.score_unit);
  }
  return state;
}

Effect Exchanges::effect_of(const Move& move, const Penalty& penalty) {
  Effect effect;
  double gain = 0;
  double capacity_cost = 0;
  for (const int side : {0, 1}) {
    const int machine = pair_[side];
    if (machine == no_machine) continue;
    const double sign = int{machine == move.to} - int{machine == move.from};
    const double benefit = sign * instance_.benefit(machine, move.job);
    const double work = sign * instance_.workload(machine, move.job);
    effect.excess[side] = narrow(work * shares_[machine]);
    effect.shortfall[side] = narrow(-benefit * shares_[machine] / penalty.score_unit);
    gain += benefit;
    if (!guidance_.empty()) capacity_cost += work * guidance_.capacity_duals[machine];
  }
  effect.cost = narrow(penalty.noise * random_.real(-1, 1) - penalty.benefit_weight * gain +
                       penalty.capacity_weight * capacity_cost);
  return effect;
}

bool Exchanges::allowed(unsigned combination, double floor) const {
  return std::ranges::all_of(pair_, [&](int machine) {
    if (machine == no_machine) return true;
    Ticks room = loads_.room(machine);
    double benefit = loads_.benefit(machine);
    for (unsigned left = combination; left != 0; left &= left - 1) {
      const Move& move = moves_[std::countr_zero(left)];
      const int sign = int{machine == move.to} - int{machine == move.from};
      room -= sign * loads_.ticks(machine, move.job);
      benefit += sign * instance_.benefit(machine, move.job);
    }
    return room >= 0 && benefit / instance_.capacities[machine] >= floor;
  });
}

void Exchanges::make(const Move& move) {
  jobs_on_.move(move.job, move.to + 1);
  if (move.from != no_machine) loads_.remove(move.from, move.job);
  if (move.to != no_machine) loads_.add(move.to, move.job);
  machine_of_[move.job] = move.to;
  if (moved_.size() < machine_of_.size()) moved_.push_back(move.job);
}

void Exchanges::keep() {
  if (moved_.size() == machine_of_.size()) {
    kept_ = machine_of_;
  } else {
    for (const int job : moved_) kept_[job] = machine_of_[job];
  }
  moved_.clear();
}

}  // namespace fairgrid::fair_allocation
