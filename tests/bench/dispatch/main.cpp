// The master's cost for a batch and for a row: it decodes a update, times and journals the runs,
// and chooses and encodes the next batch. Under `mpirun -n 2` it also times a message's round trip.
#include <fmt/format.h>

#include "engine/dispatch/messages.hpp"
#include "engine/dispatch/scheduler.hpp"
#include "engine/mpi/world.hpp"
#include "engine/process/signals.hpp"
#include "io/results/journal.hpp"
#include "tests/support/scratch_folder.hpp"

namespace fairgrid {
namespace {

constexpr int ranks = 10'000;
constexpr int runs = 500'000;

std::string report_on(const Plan& plan, const std::vector<Task>& batch, double seconds_a_run) {
  Update update;
  for (const Task task : batch) {
    append_record(update.records, {.run = plan.run_key(task),
                                   .wall_seconds = seconds_a_run,
                                   .host = "node-0001",
                                   .solution = Solution(100)});
  }
  return encode(update);
}

void time_master(double seconds_a_run, int among) {
  const testing::ScratchFolder folder;
  Job job{.blocks = {{.axes = {{"n"}}, .count = runs / 1000}}, .entries = {{}}};
  for (int cell = 0; cell < 1000; ++cell) job.blocks[0].axes[0].values.emplace_back(cell);
  const Plan plan(job);
  Scheduler scheduler(plan, std::vector(runs, true), among);
  JournalWriter journal("journal", job, {});
  std::int64_t batches = 0;
  const std::int64_t started = monotonic_nanoseconds();
  for (; scheduler.waiting() > 0; ++batches) {
    const Order order =
        decode_order(encode(Order{.kind = Order::Kind::batch, .batch = scheduler.next_batch()}));
    const Update update = decode_update(report_on(plan, order.batch, seconds_a_run));
    auto task = order.batch.begin();
    for_each_record(update.records, [&](std::string_view record) {
      scheduler.finished(*task++, read_head(record).wall_seconds);
    });
    journal.append(update.records);
    journal.sync_if_due();
  }
  const double microseconds = 1e6 * seconds_since(started);
  fmt::print(
      "runs of {} s: {:.2f} us a batch, {:.2f} us a row (with the ranks' share of the encoding)\n",
      seconds_a_run, microseconds / static_cast<double>(batches), microseconds / runs);
}

void time_messages(World& world) {
  constexpr int trips = 20'000;
  const std::int64_t started = monotonic_nanoseconds();
  for (int trip = 0; trip < trips; ++trip) {
    if (world.rank() == 0) world.send(1, std::string(500, 'x'));
    while (!world.poll()) {
    }
    if (world.rank() == 1) world.send(0, std::string(500, 'x'));
  }
  if (world.rank() == 0)
    fmt::print("a round trip of 500 bytes: {:.2f} us\n", 1e6 * seconds_since(started) / trips);
}

}  // namespace
}  // namespace fairgrid

int main() try {
  using namespace fairgrid;
  World world;
  if (world.size() == 2) time_messages(world);
  if (world.rank() != 0) return 0;
  time_master(1, ranks);
  time_master(1e-5, 1);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
