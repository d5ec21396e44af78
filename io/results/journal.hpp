// The rows of one launch, as checksummed blocks. The first block holds the job and the launch.
#pragma once

#include <chrono>
#include <functional>
#include <istream>

#include "io/results/launch.hpp"
#include "io/results/outcome.hpp"
#include "io/results/trials.hpp"
#include "io/system/posix_file.hpp"

namespace fairgrid {

std::filesystem::path journal_path(const std::filesystem::path& output);

class JournalWriter {
 public:
  /// Throws StorageError, as do the other members.
  JournalWriter(std::filesystem::path path, const Job& job, const Launch& launch);

  /// The records survive a kill once this returns, and a power cut after the next sync.
  void append(std::string_view records);
  void append_trials(std::string_view records);
  /// For when its tunings have got further.
  void update_job(const Job& job);
  /// Syncs if there is something new and a second has passed.
  void sync_if_due();

 private:
  void append_block(char kind, std::string_view payload);

  std::filesystem::path path_;
  Descriptor file_;
  std::string block_;
  bool unsynced_ = true;
  std::chrono::steady_clock::time_point synced_at_;
};

struct JournalSummary {
  /// Both are missing if the first block is damaged.
  std::optional<Job> job;
  std::optional<Launch> launch;
  std::int64_t rows = 0;
  std::vector<Trial> trials;
  /// Bytes that are no whole block: in the middle, and at the end, where a kill leaves them.
  std::int64_t damaged_bytes = 0;
  std::int64_t torn_bytes = 0;
};

/// Visits every outcome in an intact block. Throws InputError for a newer format.
JournalSummary read_journal(std::istream& stream, const OutcomeVisitor& visit);

/// The same for an output's journal; nothing if it has none.
std::optional<JournalSummary> read_journal_of(const std::filesystem::path& output,
                                              const OutcomeVisitor& visit);

}  // namespace fairgrid
