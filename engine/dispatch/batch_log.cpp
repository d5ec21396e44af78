#include "engine/dispatch/batch_log.hpp"

#include <fcntl.h>

#include <map>

#include "engine/process/signals.hpp"
#include "io/text/bytes.hpp"

namespace fairgrid {
namespace {

/// A note on this rank says only that the launch is alive.
constexpr int no_rank = -1;
constexpr double sign_of_life_seconds = 0.5;
constexpr double sync_seconds = 1;

}  // namespace

std::filesystem::path batch_log_path(const std::filesystem::path& output) {
  return beside(output, ".batches");
}

BatchLog::BatchLog(const std::filesystem::path& output)
    : path_(batch_log_path(output)),
      file_(::open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)),
      synced_at_(monotonic_nanoseconds()) {}

void BatchLog::remove() {
  file_.close();
  ::unlink(path_.c_str());
}

void BatchLog::note(int rank, const std::vector<Key>& runs, bool has_command) {
  put(unwritten_, rank);
  put(unwritten_, noted_at_ = monotonic_nanoseconds());
  put(unwritten_, has_command);
  put_counted(unwritten_, runs);
}

void BatchLog::write() {
  if (seconds_since(noted_at_) > sign_of_life_seconds) note(no_rank, {}, false);
  // With a gap, the log would blame runs that ended long ago.
  if (file_ && !write_all(file_, unwritten_)) remove();
  unwritten_.clear();
  // For the run that takes this whole host down.
  if (file_ && seconds_since(synced_at_) > sync_seconds) {
    ::fdatasync(file_.get());
    synced_at_ = monotonic_nanoseconds();
  }
}

std::vector<HeldBatch> read_batch_log(const std::filesystem::path& output) {
  const std::string bytes = bytes_if_readable(batch_log_path(output));
  std::map<int, std::pair<std::int64_t, HeldBatch>> latest;
  std::int64_t ended_at = 0;
  try {
    for (ByteReader reader(bytes); !reader.rest().empty();) {
      const auto rank = reader.take<int>();
      const auto noted_at = reader.take<std::int64_t>();
      HeldBatch batch{.has_command = reader.take<std::uint8_t>() != 0};
      reader.counted_into(batch.runs);
      latest[rank] = {ended_at = noted_at, std::move(batch)};
    }
  } catch (const MalformedBytes&) {
    // The kill tore the last note, whose batch had not been sent yet.
  }
  std::vector<HeldBatch> batches;
  for (auto& [rank, noted] : latest) {
    auto& [noted_at, batch] = noted;
    batch.seconds = 1e-9 * (static_cast<double>(ended_at) - static_cast<double>(noted_at));
    if (!batch.runs.empty()) batches.push_back(std::move(batch));
  }
  return batches;
}

}  // namespace fairgrid
