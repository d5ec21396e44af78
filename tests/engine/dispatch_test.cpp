#include <gtest/gtest.h>

#include <algorithm>

#include "engine/dispatch/scheduler.hpp"

namespace fairgrid {
namespace {

Plan plan_of(const std::vector<Value>& sizes, int count, int entries) {
  Job job{.blocks = {{.axes = {{"n", sizes}}, .count = count}}};
  for (int entry = 0; entry < entries; ++entry) job.entries.push_back({.revision = entry});
  return Plan(job);
}

TEST(Dispatch, EveryWaitingRunIsHandedOutOnceHoweverManyComeBack) {
  const Plan plan = plan_of({1, 2, 3}, 200, 3);
  Random random(1);
  std::vector<bool> waiting;
  plan.for_each_task([&](Task) { waiting.push_back(random.chance(0.7)); });
  Scheduler scheduler(plan, waiting, 4);
  for (auto batch = scheduler.next_batch(); !batch.empty(); batch = scheduler.next_batch()) {
    for (const Task task : batch) {
      ASSERT_TRUE(waiting[plan.run_index(task)]);
      if (random.chance(0.3)) {
        scheduler.give_back(task);
      } else {
        waiting[plan.run_index(task)] = false;
        scheduler.finished(task, random.real(0, 0.01));
      }
    }
  }
  EXPECT_EQ(std::ranges::count(waiting, true), 0);
}

TEST(Dispatch, BatchesAreLargeForQuickRunsAndSingleForLongOnes) {
  const Plan plan = plan_of({1}, 100'000, 1);
  for (const auto& [seconds, size] : {std::pair{1e-6, largest_batch}, {0.0099, 10}, {5.0, 1}}) {
    Scheduler scheduler(plan, std::vector(plan.runs(), true), 1);
    const std::vector<Task> first = scheduler.next_batch();
    ASSERT_EQ(first.size(), 1);
    scheduler.finished(first[0], seconds);
    EXPECT_EQ(scheduler.next_batch().size(), size);
  }
}

TEST(Dispatch, TheSlowestRunsGoFirstWhereverTheyStand) {
  const Plan plan = plan_of({1, 2, 3}, 10, 1);
  const std::vector<double> seconds{1, 9, 3};
  Scheduler scheduler(plan, std::vector(plan.runs(), true), 1);
  std::vector<double> order;
  while (scheduler.waiting() > 0) {
    const Task task = scheduler.next_batch().at(0);
    scheduler.finished(task, order.emplace_back(seconds[task.cell]));
  }
  EXPECT_TRUE(std::is_sorted(order.begin() + 3, order.end(), std::greater()));
}

}  // namespace
}  // namespace fairgrid
