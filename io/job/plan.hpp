#pragma once

#include <cstdint>
#include <vector>

#include "io/job/job.hpp"

namespace fairgrid {

/// What names a run or an instance, wherever it stands in a job and whichever rank takes it.
using Key = std::uint64_t;

inline constexpr std::int64_t most_runs = 100'000'000;
/// Grid points or files, times labels.
inline constexpr std::int64_t most_combinations = 1'000'000;

/// One run's place in a plan.
struct Task {
  std::uint32_t cell = 0;
  std::uint32_t replicate = 0;
  std::uint32_t slot = 0;
  bool operator==(const Task&) const = default;
};

/// A job's runs in order. It holds only the cells; instances and keys are worked out on demand.
class Plan {
 public:
  /// The replicates of one grid point, or one file. Where blocks overlap, a later cell has only
  /// the replicates that no earlier one has.
  struct Cell {
    std::uint32_t block;
    std::uint32_t point;
    std::uint32_t first_replicate;
    std::uint32_t end_replicate;
    std::int64_t first_instance;
    Key hash;
  };
  /// One repeat of one entry. Every instance has a run in each slot.
  struct Slot {
    std::uint32_t entry;
    std::uint32_t repeat;
    Key hash;
    /// The tags that its command is told. Their values are in its runs' keys.
    std::vector<std::string> tags;
  };

  /// Throws InputError if the job is past the limits above.
  explicit Plan(Job job);

  [[nodiscard]] const Job& job() const { return job_; }
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }
  [[nodiscard]] std::int64_t instances() const { return instances_; }
  [[nodiscard]] std::int64_t runs() const { return instances_ * std::ssize(slots_); }

  /// Its grid values, and then its tags.
  [[nodiscard]] Settings parameters(std::uint32_t cell) const;
  [[nodiscard]] Settings grid_values(std::uint32_t cell) const;
  [[nodiscard]] const std::optional<InstanceFile>& file(std::uint32_t cell) const;
  /// The file's path, or "generated".
  [[nodiscard]] std::string_view source(std::uint32_t cell) const;
  [[nodiscard]] const Entry& entry(Task task) const;
  [[nodiscard]] const Entry& entry_of_run(std::uint64_t run_index) const {
    return job_.entries[slots_[run_index % slots_.size()].entry];
  }

  [[nodiscard]] std::int64_t instance_index(Task task) const;
  [[nodiscard]] std::int64_t run_index(Task task) const;
  [[nodiscard]] std::uint64_t instance_seed(Task task) const;
  [[nodiscard]] Key instance_key(Task task) const;
  /// Also the seed of the run's own random stream, unless it is given one.
  [[nodiscard]] Key run_key(Task task) const;
  [[nodiscard]] std::optional<std::int64_t> given_seed(Task task) const;
  /// Equal for plans that hold the same runs, in whatever order.
  [[nodiscard]] Key fingerprint() const;

  template <class Visit>
  void for_each_task(Visit visit) const {
    for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
      for (auto replicate = cells_[cell].first_replicate; replicate < cells_[cell].end_replicate;
           ++replicate) {
        for (std::uint32_t slot = 0; slot < slots_.size(); ++slot)
          visit(Task{cell, replicate, slot});
      }
    }
  }

 private:
  Job job_;
  std::vector<Cell> cells_;
  std::vector<Slot> slots_;
  std::int64_t instances_ = 0;
};

/// "n=10 m=2 class=1, replicate 3", or a file's path.
std::string describe_instance(const Plan& plan, Task task);
/// "lpt on n=10 m=2 class=1, replicate 3".
std::string describe_run(const Plan& plan, Task task);

Key hash_of(std::string_view bytes);

/// Equal for entries that do the same thing, whatever their labels.
Key entry_hash(const Entry& entry);

}  // namespace fairgrid
