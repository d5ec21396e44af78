// Runs a user's command under limits that hold for all the processes that it starts.
#pragma once

#include <sys/types.h>

#include <array>

#include "io/results/outcome.hpp"

namespace fairgrid {

/// The descriptors of standard input, output and error.
using Streams = std::array<int, 3>;

struct Command {
  /// No shell reads them.
  std::vector<std::string> words;
  /// In addition to our own.
  std::map<std::string, std::string> environment;
  std::string directory;
  std::string input_path = "/dev/null";
  Limits limits;
  /// Whether it knows its time limit, and so keeps a clock of its own.
  bool keeps_time = false;
  /// Whether what it prints is also shown as it comes.
  bool echo = false;
  bool keeps_full_log = false;
  /// Optional, in place of start_process: sets going a child of ours that is ready.
  std::function<pid_t(Streams)> start;
};

/// In the janitor's process group.
pid_t start_process(const Command& command, Streams streams);

/// Gets a command's output as it arrives, with the time that its limit counts.
class OutputReader {
 public:
  virtual ~OutputReader() = default;
  /// It must be quick, since the command may be waiting to print more.
  virtual void read(std::string_view bytes, double seconds) = 0;
  virtual void read_errors(std::string_view /*bytes*/, double /*seconds*/) {}
  /// Until then, processes that the first one left behind are waited for.
  [[nodiscard]] virtual bool has_answer() const = 0;
};

struct CommandEnd {
  enum class Reason { exit, time, memory };

  Reason reason = Reason::exit;
  int wait_status = 0;
  double wall_seconds = 0;
  double cpu_seconds = 0;
  double peak_memory_bytes = missing;
  /// We were suspended, and the command ran on unwatched or saw its own clock jump.
  bool disturbed = false;
  Log log;
  /// Why a file that it names cannot be run, if that is why it failed.
  std::optional<std::string> start_fault;

  /// The start fault; or else how it ended, with its last words.
  [[nodiscard]] std::string describe() const;
};

/// At the time limit its processes get SIGTERM, and after a grace SIGKILL. Nothing of it outlives
/// the call, nor this process. The caller must have no other children.
CommandEnd run_supervised(const Command& command, OutputReader& reader);

bool is_whole(const Log& log);
/// As it would have been kept without `keeps_full_log`.
Log clipped(Log log);
/// Gives the reader a whole log as it came. What has no mark comes at the end.
void play_back(const Log& log, double end_seconds, OutputReader& reader);

/// The cause, followed by the last words of the log, on one line.
std::string quoting(std::string cause, const Log& log);

}  // namespace fairgrid
