#pragma once

#include <filesystem>

#include "engine/process/process_tree.hpp"
#include "io/system/posix_file.hpp"

namespace fairgrid {

/// A process that outlives this one by a moment, however this one dies, and then kills its
/// commands and removes their folder. It leads the process group that the commands join: so a
/// kill of our own group spares it, and `setsid` has no need to fork.
class Janitor {
 public:
  /// Starts it, if none is alive.
  static Janitor& instance();

  [[nodiscard]] pid_t group() const;
  void note_processes(const Processes& processes);
  /// An empty path for none.
  void note_folder(const std::filesystem::path& folder);

  struct Notes;

 private:
  Janitor();
  void start();

  Notes* notes_;
  Descriptor lifeline_;
};

/// A new folder under TMPDIR for the files of one command. One exists at a time. Its failures are
/// HostFault.
class RunFolder {
 public:
  RunFolder();
  RunFolder(const RunFolder&) = delete;
  RunFolder& operator=(const RunFolder&) = delete;
  ~RunFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Writes a file there, and returns its path.
  [[nodiscard]] std::string add_file(const std::string& name, std::string_view bytes) const;
  [[nodiscard]] std::string add_folder(const std::string& name) const;

 private:
  std::filesystem::path path_;
  Descriptor lock_;
};

/// Throws HostFault if TMPDIR is as good as full.
void require_temporary_space();

/// Removes the folders of this host's dead processes, whose janitors were killed with them.
void remove_abandoned_folders();

}  // namespace fairgrid
