#include "engine/sandbox/process_group.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <fstream>

#include "engine/sandbox/channel.hpp"
#include "engine/signals.hpp"

namespace fairgrid {
namespace {

struct Pipe {
  Descriptor read;
  Descriptor write;

  Pipe() {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) fail_system("make a pipe");
    read = Descriptor(ends[0]);
    write = Descriptor(ends[1]);
  }

  /// Appends what has arrived, and says whether that was anything.
  bool read_into(std::string& text) {
    std::array<char, 1 << 16> block;
    const ssize_t count = read ? ::read(read.get(), block.data(), block.size()) : -1;
    if (count == 0) read.close();
    if (count > 0) text.append(block.data(), count);
    return count > 0;
  }
};

std::int64_t resident_bytes(const std::string& process) {
  std::int64_t mapped = 0;
  std::int64_t resident = 0;
  std::ifstream("/proc/" + process + "/statm") >> mapped >> resident;
  return resident * ::getpagesize();
}

std::int64_t resident_bytes_of_group(pid_t group) {
  std::int64_t total = 0;
  std::error_code vanished;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", vanished)) {
    const std::string name = entry.path().filename();
    const pid_t process = std::atoi(name.c_str());
    if (process > 0 && ::getpgid(process) == group) total += resident_bytes(name);
  }
  return total;
}

class Group {
 public:
  Group(const std::vector<std::string>& words, const std::string& directory,
        const std::string& input_path) {
    ::prctl(PR_SET_CHILD_SUBREAPER, 1);  // Orphans come to us, to be timed and ended.
    const pid_t parent = ::getpid();
    leader_ = ::fork();
    if (leader_ < 0) fail_system("start the command");
    if (leader_ == 0) become_solver(words, directory, input_path, parent);
    ::setpgid(leader_, leader_);
    for (Pipe* pipe : {&output_, &errors_}) {
      pipe->write.close();
      ::fcntl(pipe->read.get(), F_SETFL, O_NONBLOCK);
    }
  }

  [[nodiscard]] pid_t leader() const { return leader_; }
  void signal(int number) const { ::kill(-leader_, number); }

  /// Waits a moment for output, and says whether any came.
  bool pump(GroupEnd& end, int milliseconds) {
    std::array<pollfd, 2> pipes{{{output_.read.get(), POLLIN}, {errors_.read.get(), POLLIN}}};
    const bool closing = !output_.read && !errors_.read;
    ::poll(pipes.data(), pipes.size(), closing ? std::min(milliseconds, 1) : milliseconds);
    const bool any_output = output_.read_into(end.output);
    const bool any_errors = errors_.read_into(end.errors);
    constexpr std::size_t kept_errors = 4096;
    if (end.errors.size() > kept_errors) end.errors.erase(0, end.errors.size() - kept_errors);
    return any_output || any_errors;
  }

  /// Kills and reaps every descendant. Returns the most memory that any one of them held.
  std::int64_t finish(GroupEnd& end) const {
    signal(SIGKILL);
    std::int64_t peak_bytes = 0;
    while (true) {
      // Those that left the group become our children as their parents die.
      std::ifstream children(fmt::format("/proc/self/task/{}/children", ::getpid()));
      for (pid_t child = 0; children >> child;) ::kill(child, SIGKILL);
      int status = 0;
      rusage usage{};
      const pid_t reaped = ::wait4(children.is_open() ? -1 : -leader_, &status, 0, &usage);
      if (reaped < 0 && errno != EINTR) return peak_bytes;
      if (reaped == leader_) end.wait_status = status;
      end.cpu_seconds += cpu_seconds_in(usage);
      peak_bytes = std::max(peak_bytes, usage.ru_maxrss * 1024);
    }
  }

 private:
  [[noreturn]] void become_solver(const std::vector<std::string>& words,
                                  const std::string& directory, const std::string& input_path,
                                  pid_t parent) const {
    ::setpgid(0, 0);
    // When this pipe's only writer dies, by whatever means, the kernel kills the whole group.
    const int lifeline = ::dup(lifeline_.read.get());
    ::fcntl(lifeline, F_SETOWN, -::getpid());
    ::fcntl(lifeline, F_SETSIG, SIGKILL);
    ::fcntl(lifeline, F_SETFL, O_ASYNC);
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (::getppid() != parent) ::_exit(1);

    sigset_t none;
    sigemptyset(&none);
    ::sigprocmask(SIG_SETMASK, &none, nullptr);
    for (const int number : {SIGPIPE, SIGXFSZ, SIGTERM}) std::signal(number, SIG_DFL);
    ::dup2(::open(input_path.c_str(), O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    ::dup2(output_.write.get(), STDOUT_FILENO);
    ::dup2(errors_.write.get(), STDERR_FILENO);
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (const std::string& word : words) arguments.push_back(const_cast<char*>(word.c_str()));
    arguments.push_back(nullptr);
    if (::chdir(directory.c_str()) == 0) ::execvp(arguments[0], arguments.data());
    fmt::print(stderr, "cannot run {} in {}: {}", words[0], directory, std::strerror(errno));
    ::_exit(127);
  }

  Pipe output_;
  Pipe errors_;
  Pipe lifeline_;
  pid_t leader_ = 0;
};

}  // namespace

GroupEnd run_process_group(const std::vector<std::string>& words, const std::string& directory,
                           const std::string& input_path, const GroupLimits& limits) {
  using Reason = GroupEnd::Reason;
  // A forked child's peak starts from our own size.
  const std::int64_t own_bytes = limits.bytes ? 2 * resident_bytes("self") : 0;
  const std::int64_t started = monotonic_nanoseconds();
  Group group(words, directory, input_path);
  GroupEnd end;
  for (double weighed_at = 0; !has_ended(group.leader()); group.pump(end, 10)) {
    const double elapsed = seconds_since(started);
    if (limits.seconds && elapsed > *limits.seconds) {
      if (std::exchange(end.reason, Reason::time) != Reason::time) group.signal(SIGTERM);
      if (elapsed > *limits.seconds + grace_seconds(*limits.seconds)) break;
    }
    if (end.output.size() > limits.output_bytes) break;
    if (limits.bytes && elapsed > weighed_at + 0.05) {
      weighed_at = elapsed;
      if (resident_bytes_of_group(group.leader()) <= *limits.bytes) continue;
      end.reason = Reason::memory;
      break;
    }
  }
  end.wall_seconds = seconds_since(started);
  const std::int64_t peak_bytes = group.finish(end);
  while (end.output.size() <= limits.output_bytes && group.pump(end, 0)) {
  }
  if (end.output.size() > limits.output_bytes) end.reason = Reason::output;
  if (limits.bytes && peak_bytes > std::max(*limits.bytes, own_bytes)) end.reason = Reason::memory;
  return end;
}

bool has_ended(pid_t child) {
  siginfo_t info{};
  return ::waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

double cpu_seconds_in(const rusage& usage) {
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

}  // namespace fairgrid
