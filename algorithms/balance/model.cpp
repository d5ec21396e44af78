#include "algorithms/balance/model.hpp"

#include <map>
#include <numeric>

#include "algorithms/identical/bounds.hpp"
#include "algorithms/relaxation/twins.hpp"

namespace fairgrid::balance {
namespace {

/// For each job its item. Items are numbered by falling work.
std::vector<int> join_jobs(const Instance& instance) {
  std::vector<int> leader(instance.jobs());
  std::iota(leader.begin(), leader.end(), 0);
  const auto leader_of = [&](int job) {
    while (leader[job] != job) job = leader[job] = leader[leader[job]];
    return job;
  };
  for (const std::vector<int>& jobs : instance.together) {
    for (const int job : jobs) leader[leader_of(job)] = leader_of(jobs[0]);
  }
  std::vector<Size> work(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job) work[leader_of(job)] += instance.sizes[job];
  std::vector<std::pair<Size, int>> order;
  for (int job = 0; job < instance.jobs(); ++job) {
    if (leader[job] == job) order.emplace_back(-work[job], job);
  }
  std::ranges::sort(order);
  std::vector<int> item_of(instance.jobs());
  for (int item = 0; item < std::ssize(order); ++item) item_of[order[item].second] = item;
  for (int job = 0; job < instance.jobs(); ++job) item_of[job] = item_of[leader_of(job)];
  return item_of;
}

void restrict_to(const std::vector<int>& listed, int machines, Item& item) {
  std::vector<bool> both(machines);
  for (const int machine : listed) both[machine] = item.allows(machine);
  item.allowed = std::move(both);
}

Limits limits_of(const Instance& instance, const Model& model) {
  Limits limits{{model.machines, model.dimensions}, {model.machines, model.dimensions}};
  limits.moves = instance.max_moves.value_or(no_limit);
  if (instance.goal == Goal::fewest) limits.most_used = model.machines;
  for (int machine = 0; machine < model.machines; ++machine) {
    const std::span<Size> most = limits.most[machine];
    Size& fewest_jobs = limits.least[machine][count_dimension];
    most[work_dimension] = instance.room(machine);
    most[count_dimension] = instance.max_jobs.of(machine, no_limit);
    fewest_jobs = instance.min_jobs.of(machine, 0);
    if (instance.equal_counts && !limits.most_used) {
      fewest_jobs = std::max<Size>(fewest_jobs, instance.jobs() / model.machines);
      most[count_dimension] =
          std::min<Size>(most[count_dimension], (instance.jobs() - 1) / model.machines + 1);
    }
    for (int dimension = 0; dimension < model.dimensions; ++dimension) {
      if (dimension > count_dimension)
        most[dimension] = instance.resources[dimension - 2].capacity.of(machine, no_limit);
      most[dimension] = std::min(most[dimension], model.total(dimension));
    }
  }
  return limits;
}

std::vector<int> twins_in(const Model& model) {
  std::vector<std::vector<int>> homed(model.machines);
  std::vector<const Item*> listing;
  for (int item = 0; item < model.size(); ++item) {
    for (const int home : model.items[item].homes) {
      if (home >= 0) homed[home].push_back(item);
    }
    if (!model.items[item].allowed.empty()) listing.push_back(&model.items[item]);
  }
  return first_twins(model.machines, [&](int one, int other) {
    if (homed[one] != homed[other]) return homed[one] < homed[other];
    for (const Item* item : listing) {
      if (item->allowed[one] != item->allowed[other]) return item->allows(one);
    }
    return false;
  });
}

/// The machine that alone takes the item with the fewest moves, if any, and those moves.
std::pair<int, Size> best_home(const Item& item) {
  std::map<int, Size> stays;
  for (const int home : item.homes) {
    if (home >= 0 && item.allows(home)) ++stays[home];
  }
  std::pair<int, Size> best{no_machine, 0};
  for (const auto& [home, staying] : stays) {
    if (staying >= best.second) best = {staying > best.second ? home : no_machine, staying};
  }
  return {best.first, std::ssize(item.homes) - best.second};
}

}  // namespace

bool Limits::may_be_empty(int machine) const {
  return most_used ||
         (std::ranges::max(least[machine]) <= 0 && std::ranges::min(most[machine]) >= 0);
}

bool Limits::admit(int machine, std::span<const Size> sums) const {
  if (most_used && sums[count_dimension] == 0) return true;
  for (std::size_t at = 0; at < sums.size(); ++at) {
    if (sums[at] < least[machine][at] || sums[at] > most[machine][at]) return false;
  }
  return true;
}

void Limits::close(int machine) {
  std::ranges::fill(least[machine], 0);
  std::ranges::fill(most[machine], 0);
}

void Model::summarise() {
  std::vector<Size> sorted(size());
  for (int dimension = 0; dimension < dimensions; ++dimension) {
    for (int item = 0; item < size(); ++item) sorted[item] = needs[item][dimension];
    if (!std::ranges::is_sorted(sorted, std::greater{})) std::ranges::sort(sorted, std::greater{});
    largest_sums.push_back(identical::prefix_sums(sorted));
    divisors.push_back(identical::common_divisor(sorted));
  }
  twins = twins_in(*this);
  residents.resize(machines);
  for (int item = 0; item < size(); ++item) {
    const auto [machine, moves] = best_home(items[item]);
    home.push_back(machine);
    least_moves += moves;
    if (machine != no_machine) residents[machine].push_back(item);
  }
}

Translation::Translation(const Instance& instance) : item_of(join_jobs(instance)) {
  model.machines = instance.machines;
  model.dimensions = 2 + static_cast<int>(instance.resources.size());
  model.items.resize(std::ranges::max(item_of) + 1);
  model.needs = Amounts(model.size(), model.dimensions);
  const bool counts_moves = instance.max_moves.value_or(no_limit) < instance.jobs();
  for (int job = 0; job < instance.jobs(); ++job) {
    const std::span<Size> needs = model.needs[item_of[job]];
    needs[work_dimension] += instance.sizes[job];
    ++needs[count_dimension];
    for (int dimension = 2; dimension < model.dimensions; ++dimension)
      needs[dimension] += instance.resources[dimension - 2].needs[job];
    Item& item = model.items[item_of[job]];
    if (counts_moves && instance.current[job] != no_machine)
      item.homes.push_back(instance.current[job]);
    if (instance.allowed.empty() || !instance.allowed[job] ||
        std::ssize(*instance.allowed[job]) == model.machines)
      continue;
    restrict_to(*instance.allowed[job], model.machines, item);
    is_contradictory |= std::ranges::none_of(*instance.allowed[job],
                                             [&](int machine) { return item.allows(machine); });
  }
  for (const std::vector<int>& jobs : instance.apart) {
    if (jobs.size() < 2) continue;
    const auto group = static_cast<int>(model.groups.size());
    model.groups.emplace_back();
    for (const int job : jobs) {
      std::vector<int>& groups = model.items[item_of[job]].groups;
      is_contradictory |= !groups.empty() && groups.back() == group;
      groups.push_back(group);
      model.groups.back().push_back(item_of[job]);
    }
  }
  model.summarise();
  limits = limits_of(instance, model);
  if (!counts_moves) limits.moves = no_limit;
}

Solution Translation::by_job(SolutionView machine_of_item) const {
  Solution machine_of(item_of.size());
  std::ranges::transform(item_of, machine_of.begin(),
                         [&](int item) { return machine_of_item[item]; });
  return machine_of;
}

Solution Translation::by_item(SolutionView machine_of_job) const {
  Solution machine_of(model.size());
  for (std::size_t job = 0; job < item_of.size(); ++job)
    machine_of[item_of[job]] = machine_of_job[job];
  return machine_of;
}

Question part_of(const Model& model, const Limits& limits, std::span<const int> items,
                 std::span<const int> machines) {
  const auto count = static_cast<int>(machines.size());
  Question part{
      {count, model.dimensions, std::vector<Item>(items.size()),
       Amounts(static_cast<int>(items.size()), model.dimensions)},
      {{count, model.dimensions}, {count, model.dimensions}, limits.moves, limits.most_used}};
  for (int place = 0; place < count; ++place) {
    add_to(part.limits.least[place], limits.least[machines[place]]);
    add_to(part.limits.most[place], limits.most[machines[place]]);
  }
  std::map<int, std::vector<int>> groups;
  for (int place = 0; place < std::ssize(items); ++place) {
    const Item& whole = model.items[items[place]];
    Item& item = part.model.items[place];
    add_to(part.model.needs[place], model.needs[items[place]]);
    for (const int group : whole.groups) groups[group].push_back(place);
    for (int at = 0; at < count && !whole.allowed.empty(); ++at)
      item.allowed.push_back(whole.allowed[machines[at]]);
    for (const int home : whole.homes) {
      const auto at = std::ranges::find(machines, home) - machines.begin();
      item.homes.push_back(at < count ? static_cast<int>(at) : gone_machine);
    }
  }
  for (auto& [group, members] : groups) {
    if (members.size() < 2) continue;
    for (const int item : members)
      part.model.items[item].groups.push_back(part.model.groups.size());
    part.model.groups.push_back(std::move(members));
  }
  part.model.summarise();
  return part;
}

std::vector<std::vector<int>> machine_classes(const Model& model, const Limits& limits) {
  const std::vector<int> first = first_twins(model.machines, [&](int one, int other) {
    if (model.twins[one] != model.twins[other]) return model.twins[one] < model.twins[other];
    const Amounts& side =
        std::ranges::equal(limits.most[one], limits.most[other]) ? limits.least : limits.most;
    return std::ranges::lexicographical_compare(side[one], side[other]);
  });
  std::vector<std::vector<int>> classes(model.machines);
  for (int machine = 0; machine < model.machines; ++machine) {
    if (limits.is_open(machine)) classes[first[machine]].push_back(machine);
  }
  std::erase_if(classes, [](const std::vector<int>& machines) { return machines.empty(); });
  return classes;
}

bool meets(const Model& model, const Limits& limits, SolutionView machine_of) {
  Amounts sums(model.machines, model.dimensions);
  Size moves = 0;
  for (int item = 0; item < model.size(); ++item) {
    if (!model.items[item].allows(machine_of[item])) return false;
    add_to(sums[machine_of[item]], model.needs[item]);
    moves += model.items[item].moves_to(machine_of[item]);
  }
  std::vector<int> last_group(model.machines, -1);
  for (int group = 0; group < std::ssize(model.groups); ++group) {
    for (const int item : model.groups[group]) {
      if (std::exchange(last_group[machine_of[item]], group) == group) return false;
    }
  }
  int used = 0;
  for (int machine = 0; machine < model.machines; ++machine) {
    if (!limits.admit(machine, sums[machine])) return false;
    used += static_cast<int>(sums[machine][count_dimension] > 0);
  }
  return moves <= limits.moves && used <= limits.most_used.value_or(used);
}

}  // namespace fairgrid::balance
