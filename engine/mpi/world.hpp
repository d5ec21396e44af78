#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace fairgrid {

/// This process's rank according to its launcher, if it has one. Needs no MPI.
std::optional<int> launcher_rank();

/// Pauses that grow while nothing happens. MPI's own blocking calls would spin instead.
class Backoff {
 public:
  explicit Backoff(std::chrono::microseconds longest) : longest_(longest) {}

  void reset() { pause_ = shortest; }
  std::chrono::microseconds next() {
    return std::exchange(pause_, std::min(pause_ * 3 / 2, longest_));
  }

 private:
  static constexpr std::chrono::microseconds shortest{50};
  std::chrono::microseconds longest_;
  std::chrono::microseconds pause_ = shortest;
};

struct Message {
  int source = 0;
  std::string bytes;
};

/// All ranks of the launch. With no launcher there is one, and MPI is never started.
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
  Message receive(std::chrono::microseconds longest_pause);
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
