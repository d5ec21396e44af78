// What a rank and its sandbox share. Outcomes go through memory, so that they cost no system call
// and outlive a crash of the next run. The socket carries the job and the batches one way, and
// wake-up calls the other.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <optional>

#include "engine/process/host.hpp"
#include "engine/process/run_clock.hpp"
#include "engine/process/signals.hpp"
#include "engine/sandbox/trace.hpp"
#include "io/results/outcome.hpp"

namespace fairgrid {

/// The argument that makes the program a sandbox, and where it finds its ends of the channel.
inline constexpr const char* sandbox_argument = "--as-sandbox";
inline constexpr int sandbox_socket = 3;
inline constexpr int sandbox_memory = 4;

/// What the sandbox does around an algorithm. A user's code may hang there too.
enum class Chore : std::uint8_t { none, generating, checking };

/// The run under way, for the row that the rank writes if the sandbox dies.
struct RunUnderWay {
  /// By the sandbox's RunClock; 0 while no algorithm runs.
  std::atomic<std::int64_t> started_nanoseconds = 0;
  std::atomic<double> cpu_seconds_before = 0;
  std::atomic<double> bound = missing;
  /// The rank reads it only after a death.
  LiveTrace trace;

  /// A count of the chores so far, and in its lowest byte the present one. The rank times them, so
  /// that they cost a tiny run no look at the clock.
  std::atomic<std::uint64_t> chores = 0;

  void begin(Chore chore) {
    const std::uint64_t count = (chores.load(std::memory_order_relaxed) >> 8) + 1;
    chores.store(count << 8 | static_cast<std::uint8_t>(chore), std::memory_order_release);
  }

  /// Shows for its own lifetime since when an algorithm has been running.
  class Timer {
   public:
    explicit Timer(RunUnderWay& run) : run_(run) {
      run_.cpu_seconds_before.store(process_cpu_seconds(), std::memory_order_relaxed);
      run_.started_nanoseconds.store(RunClock::instance().now_nanoseconds(),
                                     std::memory_order_release);
    }
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;
    ~Timer() { run_.started_nanoseconds.store(0, std::memory_order_release); }

   private:
    RunUnderWay& run_;
  };
};

/// How far the sandbox may go in its batch. The rank can take back what has not begun.
class Claims {
 public:
  static constexpr std::size_t most_tasks = UINT16_MAX;

  /// Returns the new batch's number.
  std::uint32_t open(std::uint16_t count);
  /// The index of that batch's next task, if one is left.
  std::optional<std::uint16_t> claim(std::uint32_t batch);
  /// Lets the first task begin, and no other that has not. Returns how many that leaves.
  std::uint16_t close();
  [[nodiscard]] std::uint16_t begun() const { return state_.load().begun; }

 private:
  struct alignas(8) State {
    std::uint32_t batch;
    std::uint16_t begun;
    std::uint16_t allowed;
  };
  std::atomic<State> state_{};
};

/// A queue of bytes from one writer to one reader.
class Ring {
 public:
  /// Writes what fits, and returns the rest.
  std::string_view write(std::string_view bytes);
  void read_into(std::string& bytes);

 private:
  static constexpr std::size_t capacity = 1 << 20;
  std::atomic<std::uint64_t> written_ = 0;
  std::atomic<std::uint64_t> read_ = 0;
  std::array<char, capacity> bytes_;
};

struct SharedState {
  RunUnderWay under_way;
  ClockReading clock;
  Claims claims;
  Ring records;
  /// The sandbox's last words, if it ends for a HostFault.
  std::array<char, longest_message> host_fault{};
};

std::shared_ptr<SharedState> map_shared_state(const Descriptor& memory);

/// Both give up if the other side is gone.
bool send_frame(const Descriptor& socket, std::string_view bytes);
std::optional<std::string> receive_frame(const Descriptor& socket);

/// A row of this host that says what makes it, and nothing else yet.
Outcome blank_outcome(const Plan& plan, Task task);

}  // namespace fairgrid
