#pragma once

#include "engine/dispatch/messages.hpp"
#include "engine/mpi/world.hpp"

namespace fairgrid {

/// Every rank's part in a job, the master's too: it passes orders to the sandbox, and turns what
/// comes back into updates.
class Relay {
 public:
  Relay(Plan plan, Stop stop) : sandbox_(std::move(plan)), stop_(stop) {}

  [[nodiscard]] bool is_busy() const { return sandbox_.is_busy(); }
  void obey(Order order);
  void wait(std::chrono::microseconds longest) { sandbox_.wait(longest); }
  /// An update is due when the batch ends or is cut, and four times a second while it yields rows.
  std::optional<Update> update_if_due();

 private:
  template <class Step>
  void guarded(Step step);

  Sandbox sandbox_;
  Stop stop_;
  Update update_;
  bool has_batch_ = false;
  bool stop_reported_ = false;
  std::int64_t batch_started_ = 0;
  std::int64_t reported_at_ = 0;
};

/// The life of every rank but the master, through all jobs of a launch.
void serve_master(World& world, Stop stop);

}  // namespace fairgrid
