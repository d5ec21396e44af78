#include "engine/dispatch/master.hpp"

#include <deque>
#include <numeric>
#include <set>

#include "engine/dispatch/held_rows.hpp"
#include "engine/dispatch/progress.hpp"
#include "engine/dispatch/relay.hpp"
#include "engine/dispatch/scheduler.hpp"

namespace fairgrid {
namespace {

static_assert(largest_batch <= Claims::most_tasks);

constexpr double one_at_a_time_seconds = 60;

class Master {
 public:
  Master(World& world, const Plan& plan, Stage stage, JournalWriter& journal, BatchLog& log,
         Stop stop, const Remark& remark)
      : world_(world),
        remark_(remark),
        plan_(plan),
        journal_(journal),
        log_(log),
        most_suspects_(stage.most_suspects),
        scheduler_(plan, std::move(stage.runs), world.size()),
        relay_(plan, stop),
        total_(scheduler_.waiting()),
        batches_(world.size()),
        idle_(world.size()),
        working_(world.size()) {
    std::iota(idle_.begin(), idle_.end(), 0);
  }

  Dispatched run() {
    const std::string job = encode(Order{Order::Kind::job, job_to_json(plan_.job())});
    for (int rank = 1; rank < world_.size(); ++rank) world_.send(rank, job);
    Progress progress(plan_.job().name, total_);
    Backoff backoff(std::chrono::milliseconds(world_.size() > 1 ? 1 : 20));
    while (working_ > 0) {
      hand_out_batches();
      relay_.wait(backoff.next());
      if (take_updates()) backoff.reset();
      keeping_errors([&] {
        journal_believed_rows(false);
        journal_.sync_if_due();
      });
      if (done_ == total_ && held_.size() == 0) finish();
      if (progress.is_due()) progress.show(done_, failed_, scheduler_.estimated_seconds());
    }
    if (error_) {
      log_.remove();  // Every rank has lived to answer.
      std::rethrow_exception(error_);
    }
    journal_believed_rows(true);
    return {done_ - held_.size(), fault_};
  }

 private:
  void give(int rank, Order order) {
    if (rank == 0) return relay_.obey(std::move(order));
    world_.send(rank, encode(order));
  }

  [[nodiscard]] bool has_room() const {
    if (!most_suspects_) return !idle_.empty();
    const std::int64_t most = seconds_since(started_) < one_at_a_time_seconds ? 1 : *most_suspects_;
    return !idle_.empty() && world_.size() - retired_ - std::ssize(idle_) < most;
  }

  void log_batch(int rank) {
    keys_.clear();
    bool has_command = false;
    for (const Task task : batches_[rank]) {
      keys_.push_back(plan_.run_key(task));
      has_command = has_command || plan_.entry(task).has_own_process();
    }
    log_.note(rank, keys_, has_command);
  }

  void hand_out_batches() {
    while (!finishing_ && has_room() && scheduler_.waiting() > 0) {
      const int rank = idle_.front();
      idle_.pop_front();
      std::vector<Task> batch = scheduler_.next_batch(most_suspects_ ? 1 : largest_batch);
      batches_[rank].assign(batch.begin(), batch.end());
      log_batch(rank);
      log_.write();  // Before the batch can take this rank down too.
      give(rank, {.kind = Order::Kind::batch, .batch = std::move(batch)});
    }
    log_.write();
  }

  void finish() {
    if (std::exchange(finishing_, true)) return;
    for (int rank = 0; rank < world_.size(); ++rank) give(rank, {Order::Kind::finish});
  }

  /// The first error ends the job in good order, and is thrown once every rank has finished.
  template <class Step>
  void keeping_errors(Step step) {
    try {
      if (!error_) step();
    } catch (...) {
      error_ = std::current_exception();
      finish();
    }
  }

  bool take_updates() {
    int taken = 0;
    for (; taken < world_.size(); ++taken) {
      const auto message = world_.poll();
      if (!message) break;
      take(message->source, decode_update(message->bytes));
      hand_out_batches();
    }
    const auto own = relay_.update_if_due();
    if (own) take(0, *own);
    return own || taken > 0;
  }

  void take(int rank, const Update& update) {
    interrupted_ = interrupted_ || update.interrupted;
    keeping_errors([&] {
      note_outcomes(batches_[rank], update);
      journal_believed_rows(false);
    });
    if (!update.error.empty()) retire(rank, update.error);
    if (update.wants_batch || update.returned > 0) log_batch(rank);
    if (update.wants_batch) idle_.push_back(rank);
    if (update.is_last) --working_;
    if (update.wants_stop) finish();
  }

  void retire(int rank, const std::string& fault) {
    for (const Task task : std::exchange(batches_[rank], {})) scheduler_.give_back(task);
    log_batch(rank);
    if (++retired_ == world_.size()) {
      fault_ = fault;
      finish();
    } else if (faults_.insert(fault).second) {
      remark_("warning: " + fault + "; a rank with this fault gets no more runs");
    }
  }

  /// After a signal, the rows that are held stay so, and their runs are done again.
  void journal_believed_rows(bool is_last) {
    if (!interrupted_ && !was_interrupted()) held_.release(believed_, is_last);
    journal_.append(believed_);
    believed_.clear();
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

  World& world_;
  const Remark& remark_;
  const Plan& plan_;
  JournalWriter& journal_;
  BatchLog& log_;
  std::optional<std::int64_t> most_suspects_;
  std::int64_t started_ = monotonic_nanoseconds();
  Scheduler scheduler_;
  Relay relay_;
  std::int64_t total_;
  std::int64_t done_ = 0;
  std::int64_t failed_ = 0;
  std::vector<std::deque<Task>> batches_;
  std::vector<Key> keys_;
  std::deque<int> idle_;
  int working_;
  int retired_ = 0;
  std::set<std::string> faults_;
  std::optional<std::string> fault_;
  bool finishing_ = false;
  std::exception_ptr error_;
  HeldRows held_;
  bool interrupted_ = false;
  /// Records on their way to the journal.
  std::string believed_;
};

}  // namespace

Dispatched dispatch(World& world, const Plan& plan, Stage stage, JournalWriter& journal,
                    BatchLog& log, Stop stop, const Remark& remark) {
  return Master(world, plan, std::move(stage), journal, log, stop, remark).run();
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
