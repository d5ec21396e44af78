#include "algorithms/balance/auto/plain.hpp"

#include "algorithms/identical/auto/fewest.hpp"

namespace fairgrid::balance {
namespace {

Size largest_room(const Question& rules) {
  Size room = 0;
  for (int machine = 0; machine < rules.model.machines; ++machine)
    room = std::max(room, rules.limits.most[machine][work_dimension]);
  return room;
}

}  // namespace

bool has_plain_relaxation(const Instance& instance, const Question& rules) {
  if (instance.goal != Goal::fewest)
    return instance.speeds.is_uniform() && instance.initial_loads.is_uniform();
  return largest_room(rules) >= std::max<Size>(1, rules.model.work(0));
}

bool is_plain(const Instance& instance, const Question& rules) {
  const auto& [model, limits] = rules;
  const bool packs = instance.goal == Goal::fewest;
  const auto is_free = [](const Item& item) { return item.allowed.empty() && item.groups.empty(); };
  if (!has_plain_relaxation(instance, rules) || instance.goal == Goal::spread ||
      instance.equal_counts || limits.moves != no_limit ||
      !std::ranges::all_of(model.items, is_free) || (packs && model.machines < model.size()))
    return false;
  // No list schedule has a larger load, and the solver starts with one.
  const Size total = model.total(work_dimension);
  const Size needed_room = packs ? largest_room(rules)
                           : instance.goal == Goal::largest
                               ? std::min(total, total / model.machines + model.work(0))
                               : total;
  for (int machine = 0; machine < model.machines; ++machine) {
    if (limits.least[machine][count_dimension] > (packs ? 1 : 0)) return false;
    for (int dimension = 0; dimension < model.dimensions; ++dimension) {
      if (limits.most[machine][dimension] <
          (dimension == work_dimension ? needed_room : model.total(dimension)))
        return false;
    }
  }
  return true;
}

Answer solve_plain(Goal goal, const Instance& instance, const Question& rules, const Run& run,
                   Random& random, Budget& budget) {
  const auto in_loads = [&](std::optional<double> work) -> std::optional<double> {
    return !work || goal == Goal::fewest ? work : instance.load(0, static_cast<Size>(*work));
  };
  Run inner{.random = Random(random.bits()), .stop = budget.stop()};
  inner.trace = [&](std::optional<double> objective, std::optional<double> bound) {
    run.report(in_loads(objective), in_loads(bound));
  };
  identical::Instance plain{instance.machines};
  for (int item = 0; item < rules.model.size(); ++item)
    plain.sizes.push_back(rules.model.work(item));
  Answer answer = goal == Goal::fewest
                      ? identical::pack_into_fewest(plain.sizes, largest_room(rules), inner, budget)
                      : identical::solve_automatically(sense_of(goal), plain, inner, budget);
  answer.bound = in_loads(answer.bound);
  return answer;
}

}  // namespace fairgrid::balance
