// The whole of fairgrid, with one more algorithm for machine-covering.
#include <algorithm>
#include <fairgrid/algorithms/machine_covering/instance.hpp>
#include <fairgrid/engine/program.hpp>
#include <numeric>

namespace {

using fairgrid::machine_covering::Instance;
using fairgrid::machine_covering::Size;

/// List scheduling in random order; the best of some tries.
fairgrid::Answer shuffled(const Instance& instance, fairgrid::Run& run) {
  std::vector<int> order(instance.jobs());
  std::iota(order.begin(), order.end(), 0);
  fairgrid::Answer best;
  Size best_load = -1;
  for (auto tries = run.settings.integer("tries"); tries > 0; --tries) {
    run.random.shuffle(order);
    std::vector<Size> loads(instance.machines);
    fairgrid::Solution machine_of(instance.jobs());
    for (const int job : order) {
      machine_of[job] = static_cast<int>(std::ranges::min_element(loads) - loads.begin());
      loads[machine_of[job]] += instance.sizes[job];
    }
    if (std::ranges::min(loads) > best_load) {
      best_load = std::ranges::min(loads);
      best.solution = machine_of;
    }
    if (run.stop.requested()) break;
  }
  return best;
}

}  // namespace

int main(int argc, char** argv) {
  auto problems = fairgrid::built_in_problems();
  fairgrid::add_algorithm(
      problems, "machine-covering",
      {.name = "shuffled",
       .summary = "list scheduling in random order",
       .parameters = {fairgrid::Parameter::integer("tries", "orders to try", 1, 1'000'000, 100)},
       .solve = shuffled});
  return fairgrid::run_program(argc, argv, problems);
}
