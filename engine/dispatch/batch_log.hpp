// The batches that the ranks hold, on disk, so that a launch that is cut off leaves word of what
// was under way. It is only a hint: a failure to write it is no error.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/job/plan.hpp"
#include "io/system/posix_file.hpp"

namespace fairgrid {

std::filesystem::path batch_log_path(const std::filesystem::path& output);

struct HeldBatch {
  std::vector<Key> runs;
  bool has_command = false;
  /// At least this long before the log ends, the rank had it.
  double seconds = 0;
};

class BatchLog {
 public:
  explicit BatchLog(const std::filesystem::path& output);

  BatchLog(const BatchLog&) = delete;
  BatchLog& operator=(const BatchLog&) = delete;
  /// A master that gets this far has heard from every rank, so the log goes.
  ~BatchLog() { remove(); }

  /// The rank now holds these runs, and no others.
  void note(int rank, const std::vector<Key>& runs, bool has_command);
  /// Writes what was noted. Called often, it also shows how long the launch lived.
  void write();

 private:
  void remove();

  std::filesystem::path path_;
  Descriptor file_;
  std::string unwritten_;
  std::int64_t noted_at_ = 0;
  std::int64_t synced_at_;
};

/// What each rank held last; nothing if the output has no log.
std::vector<HeldBatch> read_batch_log(const std::filesystem::path& output);

}  // namespace fairgrid
