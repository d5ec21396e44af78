#include "engine/dispatch/master.hpp"

#include <deque>

#include "engine/dispatch/held_rows.hpp"
#include "engine/dispatch/scheduler.hpp"

namespace fairgrid {
namespace {

static_assert(largest_batch <= Claims::most_tasks);

constexpr double one_at_a_time_seconds = 60;

/// Hands out the runs of a stage in batches, and journals their rows.
class StageForeman : public Foreman {
 public:
  StageForeman(const Plan& plan, Stage stage, int ranks, JournalWriter& journal, BatchLog& log)
      : plan_(plan),
        journal_(journal),
        log_(log),
        most_suspects_(stage.most_suspects),
        scheduler_(plan, std::move(stage.runs), ranks),
        total_(scheduler_.waiting()),
        batches_(ranks) {}

  std::optional<Order> order_for(int rank, int busy) override {
    const bool one_at_a_time = most_suspects_ && seconds_since(started_) < one_at_a_time_seconds;
    if (scheduler_.waiting() == 0 ||
        busy >= (one_at_a_time ? 1 : most_suspects_.value_or(INT64_MAX)))
      return std::nullopt;
    std::vector<Task> batch = scheduler_.next_batch(most_suspects_ ? 1 : largest_batch);
    batches_[rank].assign(batch.begin(), batch.end());
    log_batch(rank);
    log_.write();  // Before the batch can take this rank down too.
    return Order{.kind = Order::Kind::batch, .batch = std::move(batch)};
  }

  void take(int rank, const Update& update) override {
    note_outcomes(batches_[rank], update);
    if (!update.error.empty()) {
      for (const Task task : std::exchange(batches_[rank], {})) scheduler_.give_back(task);
    }
    if (update.wants_batch || update.returned > 0 || !update.error.empty()) log_batch(rank);
  }

  void save(bool is_interrupted, bool is_last) override {
    if (!is_interrupted) held_.release(believed_, is_last);
    journal_.append(believed_);
    believed_.clear();
    journal_.sync_if_due();
    log_.write();
  }

  [[nodiscard]] bool is_done() const override { return saved() == total_; }
  [[nodiscard]] std::int64_t saved() const { return done_ - held_.size(); }

  void show(Progress& progress) const override {
    progress.show(done_, total_, failed_, scheduler_.estimated_seconds());
  }

 private:
  void log_batch(int rank) {
    keys_.clear();
    bool has_command = false;
    for (const Task task : batches_[rank]) {
      keys_.push_back(plan_.run_key(task));
      has_command = has_command || plan_.entry(task).has_own_process();
    }
    log_.note(rank, keys_, has_command);
  }

  void note_outcomes(std::deque<Task>& batch, const Update& update) {
    double overhead = update.seconds;
    std::size_t count = 0;
    for_each_record(update.records, [&](std::string_view record) {
      overhead -= read_head(record).wall_seconds;
      ++count;
    });
    for_each_record(update.records, [&](std::string_view record) {
      const RecordHead head = read_head(record);
      if (batch.empty() || head.run != plan_.run_key(batch.front())) throw MalformedBytes();
      const double seconds = head.wall_seconds + std::max(0.0, overhead) / count;
      scheduler_.finished(batch.front(), seconds);
      // Our own algorithms never see a stop signal, but the SIGKILL that follows looks like a
      // crash.
      if (head.status == Status::crash || plan_.entry(batch.front()).has_own_process()) {
        held_.hold(record, is_failure(head.status) ? seconds : head.wall_seconds);
      } else {
        put_counted(believed_, record);
      }
      batch.pop_front();
      ++done_;
      failed_ += is_failure(head.status) ? 1 : 0;
    });
    for (auto left = update.returned; left > 0; --left, batch.pop_back())
      scheduler_.give_back(batch.back());
  }

  const Plan& plan_;
  JournalWriter& journal_;
  BatchLog& log_;
  std::optional<std::int64_t> most_suspects_;
  std::int64_t started_ = monotonic_nanoseconds();
  Scheduler scheduler_;
  std::int64_t total_;
  std::int64_t done_ = 0;
  std::int64_t failed_ = 0;
  std::vector<std::deque<Task>> batches_;
  std::vector<Key> keys_;
  HeldRows held_;
  /// Records on their way to the journal.
  std::string believed_;
};

}  // namespace

Dispatched dispatch(World& world, const Plan& plan, Stage stage, JournalWriter& journal,
                    BatchLog& log, Stop stop, const Remark& remark) {
  StageForeman foreman(plan, std::move(stage), world.size(), journal, log);
  std::optional<std::string> fault = lead_ranks(world, plan, foreman, stop, remark);
  return {foreman.saved(), std::move(fault)};
}

std::vector<RankDescription> greet_ranks(World& world) {
  std::vector<RankDescription> ranks{describe_rank()};
  while (std::ssize(ranks) < world.size()) {
    ranks.push_back(decode_description(world.receive(std::chrono::milliseconds(1)).bytes));
  }
  return ranks;
}

void dismiss_ranks(World& world) {
  for (int rank = 1; rank < world.size(); ++rank)
    world.send(rank, encode(Order{Order::Kind::leave}));
}

}  // namespace fairgrid
