#include "engine/process/command.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <algorithm>

#include "engine/process/clipped_text.hpp"
#include "engine/process/function_host.hpp"
#include "engine/process/host.hpp"
#include "engine/process/janitor.hpp"
#include "engine/process/run_clock.hpp"
#include "engine/process/signals.hpp"
#include "engine/process/start_fault.hpp"
#include "io/system/subprocess.hpp"
#include "io/text/escape.hpp"
#include "io/text/json.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

using Reason = CommandEnd::Reason;

/// The processes are weighed soon after the start, and then twenty times a second.
constexpr double first_sample_seconds = 0.004;
constexpr double sample_seconds = 0.05;
/// A huge tree is weighed less often, so that this takes no more than a twentieth of the time.
constexpr double pause_per_sample_second = 20;
/// A forked child's peak starts from the pages that it has of ours. Up to this, that is noise.
constexpr std::int64_t negligible_bytes = 8 << 20;

/// One of a command's two outputs.
struct OutputPipe {
  Pipe pipe = make_pipe();
  ClippedText log;
  std::FILE* echo = nullptr;
  void (OutputReader::*read)(std::string_view, double) = nullptr;
  bool is_widened = false;

  /// Takes in what has arrived, and says whether that was anything.
  bool pump(OutputReader& reader, double seconds) {
    std::array<char, 1 << 16> block;
    const ssize_t count = pipe.read ? ::read(pipe.read.get(), block.data(), block.size()) : -1;
    if (count == 0) pipe.read.close();
    if (count <= 0) return false;
    const std::string_view bytes(block.data(), count);
    // A full pipe holds up the command. Wide ones are rationed, so only such a command gets one.
    if (bytes.size() > block.size() / 4 && !std::exchange(is_widened, true))
      ::fcntl(pipe.read.get(), F_SETPIPE_SZ, 1 << 20);
    log.append(bytes);
    (reader.*read)(bytes, seconds);
    if (echo != nullptr && std::fwrite(bytes.data(), 1, bytes.size(), echo) > 0) std::fflush(echo);
    return true;
  }
};

ClippedText log_for(const Command& command) {
  return ClippedText(command.keeps_full_log ? ClippedText::most_bytes : ClippedText::usual_bytes);
}

class Supervisor {
 public:
  Supervisor(const Command& command, OutputReader& reader)
      : command_(command),
        reader_(reader),
        output_{.log = log_for(command),
                .echo = command.echo ? stdout : nullptr,
                .read = &OutputReader::read},
        errors_{.log = log_for(command),
                .echo = command.echo ? stderr : nullptr,
                .read = &OutputReader::read_errors} {
    ::pthread_sigmask(SIG_BLOCK, &terminal_stop_, nullptr);
    const Descriptor input(::open(command.input_path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!input) fail_system("open the command's input");
    const Streams streams{input.get(), output_.pipe.write.get(), errors_.pipe.write.get()};
    leader_ = command.start ? command.start(streams) : start_process(command, streams);
    janitor_.note_processes({leader_});
    leader_end_ = Descriptor(static_cast<int>(::syscall(SYS_pidfd_open, leader_, 0)));
    for (OutputPipe* output : {&output_, &errors_}) {
      output->pipe.write.close();
      ::fcntl(output->pipe.read.get(), F_SETFL, O_NONBLOCK);
    }
  }
  Supervisor(const Supervisor&) = delete;
  Supervisor& operator=(const Supervisor&) = delete;
  ~Supervisor() {
    kill_all();
    ::pthread_sigmask(SIG_UNBLOCK, &terminal_stop_, nullptr);
  }

  CommandEnd watch() {
    do {
      wait_for_news();
      pass_on_terminal_stop();
      const bool any_left = reap(WNOHANG);
      end_.wall_seconds = clock_.seconds_since(started_);
      notice_suspension(any_left);
      if (!any_left || is_answered()) break;
      if (end_.wall_seconds >= next_sample_) sample();
    } while (keep_limits());
    kill_all();
    // Processes whose parent ignores SIGCHLD are in no one's account but the samples'.
    end_.cpu_seconds = std::max(end_.cpu_seconds, sampled_cpu_seconds_);
    const double seconds = command_.limits.counted(end_.wall_seconds, end_.cpu_seconds);
    while (pump(output_, seconds) || pump(errors_, seconds)) {
    }
    return conclude();
  }

 private:
  static Processes find_processes() { return descendants_of(::getpid(), function_hosts()); }

  /// CPU time is dear to read, so between two samples it is taken to pass as the clock does.
  double counted_seconds() {
    const double wall = clock_.seconds_since(started_);
    if (!command_.limits.cpu_seconds) return wall;
    if (wall >= sampled_at_ + least_pause_) {
      end_.wall_seconds = wall;
      sample();
    }
    return sampled_cpu_seconds_ + (wall - sampled_at_);
  }

  bool pump(OutputPipe& stream, double seconds) {
    if (!stream.pump(reader_, seconds)) return false;
    // Pieces that come within a fiftieth of the time, and on one side of the limit, share a mark.
    const Limits& limits = command_.limits;
    const double limit = limits.time_limit().value_or(INFINITY);
    const auto is_passed = [&](double moment) { return marked_at_ <= moment && moment < seconds; };
    if (marks_.empty() || seconds > 1.02 * marked_at_ + 1e-4 || is_passed(limit) ||
        is_passed(limit + limits.allowance_seconds())) {
      marks_.emplace_back();
      marked_at_ = seconds;
    }
    marks_.back() = {seconds, static_cast<std::uint32_t>(output_.log.total()),
                     static_cast<std::uint32_t>(errors_.log.total())};
    return true;
  }

  void wait_for_news() {
    double until = next_sample_;
    if (end_.reason != Reason::time)
      until = std::min(until, command_.limits.wall_limit().value_or(until));
    const bool end_is_silent = !leader_end_ && !output_.pipe.read;
    const double seconds =
        std::clamp(until - end_.wall_seconds, 0.0, end_is_silent ? 0.001 : sample_seconds);
    const timespec timeout{0, static_cast<long>(seconds * 1e9)};
    std::array<pollfd, 3> news{{{output_.pipe.read.get(), POLLIN},
                                {errors_.pipe.read.get(), POLLIN},
                                {leader_end_.get(), POLLIN}}};
    ::ppoll(news.data(), news.size(), &timeout, nullptr);
    if (news[0].revents != 0) pump(output_, counted_seconds());
    if (news[1].revents != 0) pump(errors_, counted_seconds());
  }

  /// Ctrl-Z reaches our process group alone.
  void pass_on_terminal_stop() {
    sigset_t pending;
    if (::sigpending(&pending) != 0 || sigismember(&pending, SIGTSTP) == 0) return;
    sample();
    signal_all(processes_, SIGSTOP);
    ::pthread_sigmask(SIG_UNBLOCK, &terminal_stop_, nullptr);
    ::pthread_sigmask(SIG_BLOCK, &terminal_stop_, nullptr);
    signal_all(processes_, SIGCONT);
  }

  void notice_suspension(bool any_left) {
    const std::int64_t suspended = clock_.suspended_nanoseconds();
    if (std::exchange(suspended_, suspended) == suspended) return;
    const double cpu_before = sampled_cpu_seconds_;
    const double watched_seconds = end_.wall_seconds - sampled_at_ + sample_seconds;
    sample();
    const bool ran_on = sampled_cpu_seconds_ - cpu_before > watched_seconds * command_.limits.cores;
    end_.disturbed = end_.disturbed || !any_left || ran_on || command_.keeps_time;
  }

  /// Says whether any process is left.
  bool reap(int options) {
    while (true) {
      int status = 0;
      rusage usage{};
      const pid_t reaped = ::wait4(-1, &status, options, &usage);
      if (reaped < 0 && errno == EINTR) continue;
      if (reaped < 0) return false;
      if (reaped == 0) return leader_ != 0 || function_hosts().empty() || !find_processes().empty();
      if (forget_function_host(reaped)) continue;
      if (reaped == leader_) {
        end_.wait_status = status;
        leader_ = 0;
        leader_end_.close();
      }
      end_.cpu_seconds += cpu_seconds_in(usage);
      largest_reaped_bytes_ = std::max(largest_reaped_bytes_, usage.ru_maxrss * 1024);
      options |= WNOHANG;
    }
  }

  /// Once the first process has ended, the others are waited for only while they may yet answer.
  bool is_answered() {
    if (leader_ != 0 || end_.reason == Reason::time) return false;
    if (!std::exchange(leader_left_, true)) {
      const double left_at = end_.wall_seconds;
      while (!reader_.has_answer() && clock_.seconds_since(started_) < left_at + sample_seconds &&
             pump(output_, counted_seconds())) {
      }
      if (reader_.has_answer() || end_.wait_status != 0) return true;
    }
    return !output_.pipe.read;
  }

  void sample() {
    const double before = process_cpu_seconds();
    processes_ = find_processes();
    janitor_.note_processes(processes_);
    const TreeUsage usage = usage_of(processes_, sampled_peak_bytes_);
    sampled_peak_bytes_ = std::max(sampled_peak_bytes_, usage.bytes);
    sampled_cpu_seconds_ = end_.cpu_seconds + usage.cpu_seconds;
    sampled_at_ = end_.wall_seconds;
    least_pause_ = pause_per_sample_second * (process_cpu_seconds() - before);
    double pause = std::min(sampled_at_, sample_seconds);
    // It may well use several cores.
    if (const auto limit = command_.limits.cpu_seconds; limit && end_.reason != Reason::time)
      pause = std::min(pause, (*limit - sampled_cpu_seconds_) / 4);
    next_sample_ = sampled_at_ + std::max(pause, least_pause_);
  }

  /// Says whether the command may go on.
  bool keep_limits() {
    const Limits& limits = command_.limits;
    if (limits.bytes && sampled_peak_bytes_ > *limits.bytes) {
      end_.reason = Reason::memory;
      return false;
    }
    if (sampled_cpu_seconds_ >= limits.cpu_seconds.value_or(INFINITY))
      due_at_ = std::min(due_at_, end_.wall_seconds);
    if (end_.wall_seconds < due_at_) return true;
    const double grace_left = due_at_ + limits.grace_seconds() - end_.wall_seconds;
    if (std::exchange(end_.reason, Reason::time) != Reason::time) {
      // A filter such as `tee` must live to pass on the answer, and ends by itself after that.
      sample();
      Processes first = processes_;
      std::ranges::copy_if(processes_, std::back_inserter(filters_),
                           [&](pid_t process) { return reads_from_another(process, processes_); });
      std::erase_if(first,
                    [&](pid_t process) { return std::ranges::count(filters_, process) > 0; });
      signal_all(first, SIGTERM);
    } else if (grace_left < 0.25) {
      std::erase_if(filters_,
                    [&](pid_t filter) { return std::ranges::count(processes_, filter) == 0; });
      signal_all(std::exchange(filters_, {}), SIGTERM);
    }
    return grace_left > 0;
  }

  void kill_all() {
    // What a dying process has just started becomes our child, and is met in the next round.
    for (int options = WNOHANG; reap(options); options = 0) signal_all(find_processes(), SIGKILL);
    janitor_.note_processes({});
  }

  CommandEnd conclude() {
    std::int64_t peak = std::max(sampled_peak_bytes_, largest_reaped_bytes_);
    if (peak > std::min(negligible_bytes, command_.limits.bytes.value_or(INT64_MAX)) &&
        peak < own_memory_bytes("RssAnon") + negligible_bytes) {
      peak = sampled_peak_bytes_;
    }
    if (peak > 0) end_.peak_memory_bytes = static_cast<double>(peak);
    if (command_.limits.bytes && peak > *command_.limits.bytes) end_.reason = Reason::memory;
    end_.log = {output_.log.text(), errors_.log.text()};
    if (output_.log.is_whole() && errors_.log.is_whole()) end_.log.marks = std::move(marks_);
    if (WIFEXITED(end_.wait_status))
      end_.start_fault = start_fault_of(command_, WEXITSTATUS(end_.wait_status));
    return std::move(end_);
  }

  const Command& command_;
  OutputReader& reader_;
  Janitor& janitor_ = Janitor::instance();
  RunClock& clock_ = RunClock::instance();
  const sigset_t terminal_stop_ = signal_set({SIGTSTP});
  OutputPipe output_;
  OutputPipe errors_;
  std::int64_t suspended_ = clock_.suspended_nanoseconds();
  std::int64_t started_ = clock_.now_nanoseconds();
  /// 0 once it is reaped.
  pid_t leader_ = 0;
  Descriptor leader_end_;
  bool leader_left_ = false;
  Processes processes_;
  Processes filters_;
  double next_sample_ = first_sample_seconds;
  double least_pause_ = first_sample_seconds;
  /// On the wall clock: when its time is up.
  double due_at_ = command_.limits.wall_limit().value_or(INFINITY);
  std::vector<LogMark> marks_;
  double marked_at_ = 0;
  double sampled_at_ = 0;
  double sampled_cpu_seconds_ = 0;
  std::int64_t sampled_peak_bytes_ = 0;
  std::int64_t largest_reaped_bytes_ = 0;
  CommandEnd end_;
};

std::string last_words(std::string_view text, std::size_t most_bytes) {
  text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
  text = utf8_part(text, text.size() - std::min(text.size(), most_bytes), text.size());
  // Its bytes may be in any encoding, and a message must be UTF-8.
  const TextFile quoted{"", json_string(text)};
  return std::string(trimmed(one_line(JsonDocument(quoted).root().text(""))));
}

}  // namespace

std::string CommandEnd::describe() const {
  return start_fault.value_or(quoting(describe_end(wait_status), log));
}

CommandEnd run_supervised(const Command& command, OutputReader& reader) {
  return Supervisor(command, reader).watch();
}

std::string quoting(std::string cause, const Log& log) {
  const std::size_t room = longest_message - std::min(longest_message, cause.size() + 20);
  const std::string output = last_words(log.output, log.errors.empty() ? room : room / 3);
  const std::string errors = last_words(log.errors, room - std::min(room, output.size()));
  if (!errors.empty()) cause += ": " + errors;
  if (!output.empty()) cause += (errors.empty() ? ": " : "; its output ends: ") + output;
  return cause;
}

}  // namespace fairgrid
