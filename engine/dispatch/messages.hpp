#pragma once

#include "engine/launch/provenance.hpp"
#include "engine/sandbox/sandbox.hpp"

namespace fairgrid {

/// From the master to a rank. Each job is a `job`, any number of `batch`, and a `finish`.
struct Order {
  enum class Kind : char { job, batch, finish, leave };

  Kind kind = Kind::leave;
  /// With a batch it is empty, or the job that this batch and the later ones are of.
  std::string job_json;
  std::vector<Task> batch;
};

/// From a rank to the master.
struct Update : BatchNews {
  /// The time behind these records, with generation and checks.
  double seconds = 0;
  bool wants_batch = false;
  bool wants_stop = false;
  /// A signal asked for the stop.
  bool interrupted = false;
  /// The answer to `finish`.
  bool is_last = false;
  /// Why this rank cannot go on, if it cannot.
  std::string error;
};

/// A rank's first message.
inline std::string encode(const RankDescription& rank) {
  std::string bytes;
  put_counted(bytes, rank.host);
  put_counted(bytes, rank.cpu_model);
  put_counted(bytes, rank.cores);
  return bytes;
}

inline RankDescription decode_description(std::string_view bytes) {
  ByteReader reader(bytes);
  RankDescription rank{std::string(reader.counted_text()), std::string(reader.counted_text())};
  reader.counted_into(rank.cores);
  return rank;
}

inline std::string encode(const Order& order) {
  std::string bytes;
  put(bytes, order.kind);
  put_counted(bytes, order.job_json);
  put_counted(bytes, order.batch);
  return bytes;
}

inline Order decode_order(std::string_view bytes) {
  ByteReader reader(bytes);
  Order order{reader.take<Order::Kind>(), std::string(reader.counted_text())};
  reader.counted_into(order.batch);
  return order;
}

inline std::string encode(const Update& update) {
  std::string bytes;
  put_counted(bytes, update.records);
  put(bytes, update.returned);
  put(bytes, update.seconds);
  put(bytes, std::array{update.wants_batch, update.wants_stop, update.interrupted, update.is_last});
  put_counted(bytes, update.error);
  return bytes;
}

inline Update decode_update(std::string_view bytes) {
  ByteReader reader(bytes);
  return {{std::string(reader.counted_text()), reader.take<std::uint32_t>()},
          reader.take<double>(),
          reader.take<bool>(),
          reader.take<bool>(),
          reader.take<bool>(),
          reader.take<bool>(),
          std::string(reader.counted_text())};
}

}  // namespace fairgrid
