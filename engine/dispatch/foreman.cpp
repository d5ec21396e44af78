#include "engine/dispatch/foreman.hpp"

#include <deque>
#include <numeric>
#include <set>

#include "engine/dispatch/relay.hpp"

namespace fairgrid {
namespace {

class Master {
 public:
  Master(World& world, const Plan& plan, Foreman& foreman, Stop stop, const Remark& remark)
      : world_(world),
        foreman_(foreman),
        remark_(remark),
        relay_(plan, stop),
        idle_(world.size()),
        working_(world.size()) {
    std::iota(idle_.begin(), idle_.end(), 0);
  }

  std::optional<std::string> run(const Job& job) {
    const std::string order = encode(Order{Order::Kind::job, job_to_json(job)});
    for (int rank = 1; rank < world_.size(); ++rank) world_.send(rank, order);
    Progress progress(job.name);
    Backoff backoff(std::chrono::milliseconds(world_.size() > 1 ? 1 : 20));
    while (working_ > 0) {
      hand_out_batches();
      relay_.wait(backoff.next());
      if (take_updates()) backoff.reset();
      keeping_errors([&] { foreman_.save(interrupted_ || was_interrupted(), false); });
      if (foreman_.is_done()) finish();
      if (progress.is_due()) foreman_.show(progress);
    }
    if (error_) std::rethrow_exception(error_);
    foreman_.save(interrupted_ || was_interrupted(), true);
    return fault_;
  }

 private:
  void give(int rank, Order order) {
    if (rank == 0) return relay_.obey(std::move(order));
    world_.send(rank, encode(order));
  }

  void hand_out_batches() {
    while (!finishing_ && !idle_.empty()) {
      const int busy = world_.size() - retired_ - static_cast<int>(idle_.size());
      std::optional<Order> order = foreman_.order_for(idle_.front(), busy);
      if (!order) return;
      give(idle_.front(), std::move(*order));
      idle_.pop_front();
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
      foreman_.take(rank, update);
      foreman_.save(interrupted_ || was_interrupted(), false);
    });
    if (!update.error.empty()) retire(update.error);
    if (update.wants_batch) idle_.push_back(rank);
    if (update.is_last) --working_;
    if (update.wants_stop) finish();
  }

  void retire(const std::string& fault) {
    if (++retired_ == world_.size()) {
      fault_ = fault;
      finish();
    } else if (faults_.insert(fault).second) {
      remark_("warning: " + fault + "; a rank with this fault gets no more runs");
    }
  }

  World& world_;
  Foreman& foreman_;
  const Remark& remark_;
  Relay relay_;
  std::deque<int> idle_;
  int working_;
  int retired_ = 0;
  std::set<std::string> faults_;
  std::optional<std::string> fault_;
  bool finishing_ = false;
  bool interrupted_ = false;
  std::exception_ptr error_;
};

}  // namespace

std::optional<std::string> lead_ranks(World& world, const Plan& plan, Foreman& foreman, Stop stop,
                                      const Remark& remark) {
  return Master(world, plan, foreman, stop, remark).run(plan.job());
}

}  // namespace fairgrid
