#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "engine/mpi/placement.hpp"

namespace fairgrid {

/// "Open MPI v4.1.4" or "MPICH Version: 4.0.2". Neither of these two starts MPI.
std::string mpi_library();
/// The value of `srun --mpi` under which that library starts.
std::string mpi_plugin();

/// Pauses that grow while nothing happens; MPI's own blocking calls would spin instead. They soon
/// reach the usual length, and pass it only as a hundredth of a long wait.
class Backoff {
 public:
  explicit Backoff(std::chrono::microseconds usual) : usual_(usual) {}

  void reset() { waited_ = {}; }
  std::chrono::microseconds next() {
    const auto pause =
        std::max(std::min(shortest + waited_ / 2, usual_), std::min(waited_ / 100, longest));
    waited_ += pause;
    return pause;
  }

 private:
  static constexpr std::chrono::microseconds shortest{50};
  static constexpr std::chrono::microseconds longest{8000};
  std::chrono::microseconds usual_;
  std::chrono::microseconds waited_{};
};

struct Message {
  int source = 0;
  std::string bytes;
};

/// All ranks of the launch. With no launcher there is one. One rank never starts MPI, which a
/// shell under srun could do only once.
class World {
 public:
  World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  /// Waits for every rank, since one that left early would have the others killed.
  ~World();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  /// Returns at once. Messages to one rank arrive in order.
  void send(int destination, std::string bytes);
  /// Also moves earlier sends along.
  std::optional<Message> poll();
  /// Sleeps until a message comes.
  Message receive(std::chrono::microseconds usual_pause);
  [[nodiscard]] bool is_sending() const;

  /// Ends every rank, for a fault that leaves no orderly way out.
  [[noreturn]] void abort(int status) const;

 private:
  struct Outbox;

  int rank_ = 0;
  int size_ = 1;
  std::unique_ptr<Outbox> outbox_;
};

}  // namespace fairgrid
