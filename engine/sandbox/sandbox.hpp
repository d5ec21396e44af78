#pragma once

#include <chrono>

#include "engine/sandbox/channel.hpp"

namespace fairgrid {

/// What has become of a batch since the last look.
struct BatchNews {
  /// The outcomes of its next tasks, in order.
  std::string records;
  /// How many tasks, from its end, will not be run here.
  std::uint32_t returned = 0;
};

/// A rank's long-lived child, which runs the algorithms. It starts with the first batch, and again
/// after a death; the run that caused the death gets a row.
class Sandbox {
 public:
  explicit Sandbox(Plan plan) : plan_(std::move(plan)) {}
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  [[nodiscard]] bool is_busy() const { return finished_ < batch_.size(); }

  /// Unless `job_json` is empty, that job is the one of this batch and the next.
  /// With the record of a stored row, the one task is to revise that; see Runner::revise.
  void start(std::vector<Task> batch, std::string_view job_json, std::string_view stored = "",
             bool rechecks = false);
  /// Sleeps until the child has something to say, a signal comes or the time is up.
  void wait(std::chrono::microseconds longest);
  /// Takes in finished runs, and deals with a death or a run that is overdue. Throws HostFault.
  void collect(BatchNews& news);
  /// Gives up the tasks that have not begun.
  void return_waiting(BatchNews& news);
  /// Gives up the run under way too.
  void abandon(BatchNews& news);

 private:
  struct Death {
    int wait_status = 0;
    double cpu_seconds = 0;
  };

  void spawn();
  Death kill();
  void take_records(BatchNews& news);
  void keep_first(std::size_t count, BatchNews& news);
  void handle_death(std::int64_t overdue_start, BatchNews& news);
  void end_hung_chore(BatchNews& news);

  Plan plan_;
  pid_t child_ = 0;
  Descriptor socket_;
  std::shared_ptr<SharedState> shared_;
  std::vector<Task> batch_;
  std::size_t finished_ = 0;
  std::string partial_records_;
  int idle_deaths_ = 0;
  /// RunUnderWay::chores as last seen, and since when by the child's clock.
  std::uint64_t chores_ = 0;
  std::int64_t chore_seen_at_ = 0;
  /// By Plan::instance_index. Their other runs fail at once.
  std::vector<std::int64_t> hung_instances_;
};

/// The row of a run whose generator or check did not end.
Outcome hung_outcome(const Plan& plan, Task task, Chore chore);

/// The child's side: runs batches until its rank is gone.
int serve_as_sandbox(pid_t rank, const std::vector<Problem>& problems);

}  // namespace fairgrid
