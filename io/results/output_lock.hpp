#pragma once

#include <optional>
#include <string>
#include <thread>

#include "io/system/posix_file.hpp"

namespace fairgrid {

/// Keeps two launches off one output. The kernel's lock ends with its process, so a kill leaves
/// nothing to clean up. Some cluster file systems have no such locks, or none between hosts; for
/// them the holder also rewrites the file every second, and a file that has gone quiet is free.
class OutputLock {
 public:
  /// Throws StorageError if the output is taken or its folder cannot be written.
  explicit OutputLock(const std::filesystem::path& output);
  OutputLock(const OutputLock&) = delete;
  OutputLock& operator=(const OutputLock&) = delete;
  ~OutputLock();

 private:
  std::filesystem::path path_;
  Descriptor file_;
  std::jthread heartbeat_;
};

/// "process 123 on node7" while a launch holds the output. May watch the file for some seconds.
std::optional<std::string> lock_holder(const std::filesystem::path& output);

}  // namespace fairgrid
