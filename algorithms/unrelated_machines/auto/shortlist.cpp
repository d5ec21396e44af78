#include "algorithms/unrelated_machines/auto/shortlist.hpp"

#include <algorithm>
#include <limits>

namespace fairgrid::unrelated_machines {

Pairs shortlist(const Pairs& pairs, const TimePrices& prices, int width, Random& random) {
  Pairs chosen;
  std::vector<std::pair<double, int>> ranked;
  for (int job = 0; job < pairs.jobs(); ++job) {
    ranked.clear();
    for (int pair = pairs.first_of(job); pair < pairs.first_of(job + 1); ++pair) {
      ranked.emplace_back(prices.cost(pairs[pair]) * random.real(1, 1 + 1e-6), pair);
    }
    const auto end = ranked.begin() + std::min<std::ptrdiff_t>(width, std::ssize(ranked));
    std::ranges::partial_sort(ranked, end);
    for (auto entry = ranked.begin(); entry != end; ++entry) chosen.add(pairs[entry->second]);
    chosen.end_job();
  }
  return chosen;
}

Solution first_fit_schedule(const Pairs& pairs, int machines, Time target) {
  Solution machine_of(pairs.jobs());
  std::vector<Time> loads(machines);
  for (int job = 0; job < pairs.jobs(); ++job) {
    Time earliest = std::numeric_limits<Time>::max();
    for (const Pair& pair : pairs.of(job)) {
      const Time finish = loads[pair.machine] + pair.time;
      if (finish >= earliest) continue;
      earliest = finish;
      machine_of[job] = pair.machine;
      if (finish <= target) break;
    }
    loads[machine_of[job]] = earliest;
  }
  return machine_of;
}

}  // namespace fairgrid::unrelated_machines
