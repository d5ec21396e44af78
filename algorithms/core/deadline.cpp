#include "algorithms/core/deadline.hpp"

#include <chrono>
#include <condition_variable>
#include <mutex>

namespace fairgrid {

Deadline::Deadline(std::optional<double> seconds, Stop outer)
    : outer_(outer), has_come_(outer.requested()) {
  if (!seconds) return;
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;
  timer_ =
      std::jthread([this, end = Clock::now() + Seconds(*seconds)](const std::stop_token& gone) {
        // A stop wakes nobody, so the outer one is looked at this often.
        constexpr Seconds glance{0.005};
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any wake;
        while (!gone.stop_requested() && !outer_.requested() && Clock::now() < end)
          wake.wait_for(lock, gone, std::min<Seconds>(glance, end - Clock::now()),
                        [] { return false; });
        has_come_ = true;
      });
}

}  // namespace fairgrid
