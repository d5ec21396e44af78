#include "engine/dispatch/relay.hpp"

#include "engine/dispatch/scheduler.hpp"
#include "engine/launch/provenance.hpp"
#include "engine/process/signals.hpp"

namespace fairgrid {
namespace {

using namespace std::chrono_literals;

void serve_job(World& world, const Plan& plan, Stop stop) {
  Relay relay(plan, stop);
  Backoff backoff(2ms);
  while (true) {
    if (const auto message = world.poll()) relay.obey(decode_order(message->bytes));
    if (const auto update = relay.update_if_due()) {
      world.send(0, encode(*update));
      if (update->is_last) return;
      backoff.reset();
    }
    // A busy rank hears from its sandbox at once, and can only be told to finish.
    relay.wait(relay.is_busy() && !world.is_sending() ? 20ms : backoff.next());
  }
}

}  // namespace

template <class Step>
void Relay::guarded(Step step) {
  try {
    step();
  } catch (const std::exception& error) {
    update_.error = host_name() + ": " + error.what();
    sandbox_.abandon(update_);
  }
}

void Relay::obey(Order order) {
  if (order.kind == Order::Kind::finish) {
    sandbox_.abandon(update_);
    update_.is_last = true;
    return;
  }
  has_batch_ = true;
  batch_started_ = reported_at_ = monotonic_nanoseconds();
  guarded([&] { sandbox_.start(std::move(order.batch), order.job_json); });
}

std::optional<Update> Relay::update_if_due() {
  guarded([&] {
    sandbox_.collect(update_);
    // The estimate was wrong, and other ranks may be idle.
    if (seconds_since(batch_started_) > 2 * batch_seconds) sandbox_.return_waiting(update_);
  });
  update_.wants_stop = stop_.requested() && !std::exchange(stop_reported_, true);
  update_.interrupted = was_interrupted();
  update_.wants_batch = !is_busy() && std::exchange(has_batch_, false) && update_.error.empty();
  update_.seconds = seconds_since(reported_at_);
  const bool rows_are_due = !update_.records.empty() && update_.seconds > 0.25;
  if (!rows_are_due && !update_.wants_batch && !update_.wants_stop && !update_.is_last &&
      update_.returned == 0 && update_.error.empty()) {
    return std::nullopt;
  }
  if (!update_.records.empty()) reported_at_ = monotonic_nanoseconds();
  return std::exchange(update_, {});
}

void serve_master(World& world, Stop stop) {
  world.send(0, encode(describe_rank()));
  while (true) {
    const Order order = decode_order(world.receive(2ms).bytes);
    if (order.kind != Order::Kind::job) return;
    serve_job(world, Plan(job_from_json(order.job_json)), stop);
  }
}

}  // namespace fairgrid
