#include "engine/launch/attempts.hpp"

#include <fmt/format.h>

#include "engine/dispatch/batch_log.hpp"
#include "io/results/journal.hpp"

namespace fairgrid {
namespace {

constexpr int deaths_to_blame = 2;
/// An algorithm within our own process needs a while to exhaust a host. If a launch dies just
/// after one began, a kill from outside is the likelier cause, so blame takes more evidence.
constexpr double brief_seconds = 1;
constexpr int deaths_to_blame_brief_run = 6;

std::filesystem::path attempts_path(const std::filesystem::path& output) {
  return beside(output, ".attempts");
}

/// The limits and the programs, without the named files, which may be outputs.
Key conditions_of(const Job& job) {
  std::string bytes;
  put(bytes, job.limits.seconds.value_or(0));
  put(bytes, job.limits.bytes.value_or(0));
  put(bytes, job.limits.cores);
  if (job.limits.cpu_seconds) put(bytes, *job.limits.cpu_seconds);
  for (const Entry& entry : job.entries) {
    for (const ProgramPart& part : entry.program) {
      if (part.kind != ProgramPart::Kind::named) put_counted(bytes, part.value);
    }
  }
  return hash_of(bytes);
}

}  // namespace

std::string Suspect::blame() const {
  return fmt::format(
      "took its rank down: {} launches died during this run, and the last during no other", deaths);
}

Attempts::Attempts(std::filesystem::path output, const Job& job)
    : output_(std::move(output)), conditions_(conditions_of(job)) {
  // Whoever has removed the results wants a fresh start.
  if (!is_there(output_) && !is_there(journal_path(output_))) return;
  read_file();
  take_in_journal();
}

void Attempts::read_file() {
  const std::string bytes = bytes_if_readable(attempts_path(output_));
  if (bytes.size() < 2 * sizeof(Key)) return;
  ByteReader reader(bytes);
  const Key checksum = reader.take<Key>();
  if (checksum != hash_of(reader.rest()) || reader.take<Key>() != conditions_) return;
  is_retrying_ = reader.take<bool>();
  std::vector<Key> retried;
  reader.counted_into(retried);
  retried_.insert(retried.begin(), retried.end());
  while (!reader.rest().empty()) {
    const Key run = reader.take<Key>();
    suspects_[run] = {reader.take<int>(), reader.take<bool>()};
  }
}

void Attempts::take_in_journal() {
  std::map<Key, int> deaths_needed;
  for (const HeldBatch& batch : read_batch_log(output_)) {
    const bool is_brief = !batch.has_command && batch.seconds < brief_seconds;
    for (const Key run : batch.runs)
      deaths_needed[run] = is_brief ? deaths_to_blame_brief_run : deaths_to_blame;
  }
  if (deaths_needed.empty() && suspects_.empty() && !is_retrying_) return;
  const auto journal = read_journal_of(output_, [&](const Outcome& row) {
    deaths_needed.erase(row.run);
    suspects_.erase(row.run);
    if (is_retrying_ && row.status != Status::ok) retried_.insert(row.run);
  });
  if (!journal || !journal->job || conditions_of(*journal->job) != conditions_) return;
  for (const Trial& trial : journal->trials) {
    deaths_needed.erase(trial.number());
    suspects_.erase(trial.number());
  }
  for (const auto& [run, needed] : deaths_needed) {
    Suspect& suspect = suspects_[run];
    suspect.is_blamed = ++suspect.deaths >= needed && deaths_needed.size() == 1;
  }
}

void Attempts::save() const {
  // First, so that a kill in between loses a death rather than counts it twice.
  ::unlink(batch_log_path(output_).c_str());
  if (suspects_.empty() && !is_retrying_) {
    ::unlink(attempts_path(output_).c_str());
    return;
  }
  std::string payload;
  put(payload, conditions_);
  put(payload, is_retrying_);
  put_counted(payload, std::vector(retried_.begin(), retried_.end()));
  for (const auto& [run, suspect] : suspects_) {
    put(payload, run);
    put(payload, suspect.deaths);
    put(payload, suspect.is_blamed);
  }
  std::string bytes;
  put(bytes, hash_of(payload));
  write_file(attempts_path(output_), bytes + payload);
}

void Attempts::set_retrying(bool retrying) {
  is_retrying_ = retrying;
  if (!retrying) retried_.clear();
}

}  // namespace fairgrid
