#include "engine/dispatch/master.hpp"

#include <deque>
#include <numeric>

#include "engine/dispatch/progress.hpp"
#include "engine/dispatch/relay.hpp"
#include "engine/dispatch/scheduler.hpp"
#include "engine/provenance.hpp"

namespace fairgrid {
namespace {

static_assert(largest_batch <= Claims::most_tasks);

class Master {
 public:
  Master(World& world, const Plan& plan, std::vector<bool> runs, JournalWriter& journal, Stop stop)
      : world_(world),
        plan_(plan),
        journal_(journal),
        scheduler_(plan, std::move(runs), world.size()),
        relay_(plan, stop),
        total_(scheduler_.waiting()),
        batches_(world.size()),
        idle_(world.size()),
        working_(world.size()) {
    std::iota(idle_.begin(), idle_.end(), 0);
  }

  std::int64_t run() {
    const std::string job = encode(Order{Order::Kind::job, job_to_json(plan_.job())});
    for (int rank = 1; rank < world_.size(); ++rank) world_.send(rank, job);
    Progress progress(plan_.job().name, total_);
    Backoff backoff(std::chrono::milliseconds(world_.size() > 1 ? 1 : 20));
    while (working_ > 0) {
      hand_out_batches();
      relay_.wait(backoff.next());
      if (take_reports()) backoff.reset();
      keeping_errors([&] { journal_.sync_if_due(); });
      if (progress.is_due()) progress.show(done_, failed_, scheduler_.estimated_seconds());
    }
    if (error_) std::rethrow_exception(error_);
    return done_;
  }

 private:
  void give(int rank, Order order) {
    if (rank == 0) return relay_.obey(std::move(order));
    world_.send(rank, encode(order));
  }

  void hand_out_batches() {
    while (!finishing_ && !idle_.empty() && scheduler_.waiting() > 0) {
      const int rank = idle_.front();
      idle_.pop_front();
      std::vector<Task> batch = scheduler_.next_batch();
      batches_[rank].assign(batch.begin(), batch.end());
      give(rank, {.kind = Order::Kind::batch, .batch = std::move(batch)});
    }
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

  bool take_reports() {
    int taken = 0;
    for (; taken < world_.size(); ++taken) {
      const auto message = world_.poll();
      if (!message) break;
      take(message->source, decode_report(message->bytes));
      hand_out_batches();
    }
    const auto own = relay_.report_if_due();
    if (own) take(0, *own);
    return own || taken > 0;
  }

  void take(int rank, const Report& report) {
    keeping_errors([&] {
      note_outcomes(batches_[rank], report);
      journal_.append(report.records);
      if (!report.error.empty()) throw std::runtime_error(report.error);
    });
    if (report.wants_batch) idle_.push_back(rank);
    if (report.is_last) --working_;
    if (report.wants_stop || done_ == total_) finish();
  }

  void note_outcomes(std::deque<Task>& batch, const Report& report) {
    heads_.clear();
    double overhead = report.seconds;
    for_each_record(report.records, [&](std::string_view record) {
      overhead -= heads_.emplace_back(read_head(record)).wall_seconds;
    });
    for (const RecordHead& head : heads_) {
      if (batch.empty() || head.run != plan_.run_key(batch.front())) throw MalformedBytes();
      scheduler_.finished(batch.front(),
                          head.wall_seconds + std::max(0.0, overhead) / heads_.size());
      batch.pop_front();
      ++done_;
      failed_ += is_failure(head.status) ? 1 : 0;
    }
    for (auto left = report.returned; left > 0; --left, batch.pop_back())
      scheduler_.give_back(batch.back());
  }

  World& world_;
  const Plan& plan_;
  JournalWriter& journal_;
  Scheduler scheduler_;
  Relay relay_;
  std::int64_t total_;
  std::int64_t done_ = 0;
  std::int64_t failed_ = 0;
  std::vector<std::deque<Task>> batches_;
  std::deque<int> idle_;
  int working_;
  bool finishing_ = false;
  std::exception_ptr error_;
  std::vector<RecordHead> heads_;
};

}  // namespace

std::int64_t dispatch(World& world, const Plan& plan, std::vector<bool> runs,
                      JournalWriter& journal, Stop stop) {
  return Master(world, plan, std::move(runs), journal, stop).run();
}

std::vector<std::string> greet_ranks(World& world) {
  std::vector<std::string> ranks{describe_rank()};
  while (std::ssize(ranks) < world.size()) {
    ranks.push_back(world.receive(std::chrono::milliseconds(1)).bytes);
  }
  return ranks;
}

void dismiss_ranks(World& world) {
  for (int rank = 1; rank < world.size(); ++rank)
    world.send(rank, encode(Order{Order::Kind::leave}));
}

}  // namespace fairgrid
