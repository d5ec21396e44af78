#pragma once

#include <list>

#include "engine/dispatch/batch_log.hpp"
#include "engine/dispatch/foreman.hpp"
#include "engine/dispatch/held_rows.hpp"
#include "engine/launch/attempts.hpp"
#include "engine/tuning/tuner.hpp"
#include "io/results/journal.hpp"

namespace fairgrid {

/// Hands out the tuners' trials, one to a rank, and journals them and the state of the tunings.
class TrialForeman : public Foreman {
 public:
  /// The tuners work on the tunings of `job`. All that it is given must outlive it.
  TrialForeman(const Job& job, std::list<Tuner>& tuners, const Attempts& attempts,
               JournalWriter& journal, BatchLog& log)
      : job_(job), tuners_(tuners), attempts_(attempts), journal_(journal), log_(log) {}

  std::optional<Order> order_for(int rank, int busy) override;
  void take(int rank, const Update& update) override;
  void save(bool is_interrupted, bool is_last) override;
  [[nodiscard]] bool is_done() const override { return is_finished() && held_.size() == 0; }
  void show(Progress& progress) const override;

  /// How many trials have ended.
  [[nodiscard]] std::int64_t done() const { return done_; }

 private:
  struct Assignment {
    Tuner* tuner;
    TrialOrder order;
    int deaths = 0;
  };

  [[nodiscard]] bool is_finished() const;
  std::optional<Assignment> next_assignment(bool ahead);
  void record(Assignment assignment, const Outcome& row);

  const Job& job_;
  std::list<Tuner>& tuners_;
  const Attempts& attempts_;
  JournalWriter& journal_;
  BatchLog& log_;
  std::map<int, Assignment> by_rank_;
  HeldRows held_;
  std::int64_t done_ = 0;
  std::int64_t failed_ = 0;
  std::int64_t started_ = monotonic_nanoseconds();
  /// When the job was last journalled, and how many trials had ended then.
  std::int64_t job_saved_at_ = started_;
  std::int64_t done_when_saved_ = 0;
};

}  // namespace fairgrid
