#include "engine/process/process_tree.hpp"

#include <fmt/format.h>
#include <linux/kcmp.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>

namespace fairgrid {
namespace {

/// What follows the name in /proc/PID/stat, numbered as in proc(5).
class ProcessStat {
 public:
  static constexpr int state = 3;
  static constexpr int parent = 4;
  static constexpr int own_cpu_time = 14;
  static constexpr int reaped_cpu_time = 16;
  static constexpr int address_space = 23;
  static constexpr int resident_pages = 24;
  static constexpr int stack_start = 28;

  explicit ProcessStat(pid_t process) {
    std::string text;
    std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), text, '\0');
    std::istringstream rest(text.substr(text.rfind(')') + 1));
    for (std::string word; std::ssize(words_) <= stack_start && rest >> word;)
      words_.push_back(word);
    words_.resize(stack_start + 1);
  }

  [[nodiscard]] const std::string& word(int field) const { return words_[field]; }
  [[nodiscard]] std::int64_t number(int field) const { return std::atoll(words_[field].c_str()); }

 private:
  std::vector<std::string> words_ = std::vector<std::string>(state);
};

std::int64_t bytes_in(const std::string& path, std::string_view name) {
  std::ifstream figures(path);
  for (std::string line; std::getline(figures, line);) {
    if (line.starts_with(name) && line[name.size()] == ':')
      return 1024 * std::atoll(&line[name.size() + 1]);
  }
  return 0;
}

template <class Visit>
void for_each_number_in(const std::string& folder, Visit visit) {
  std::error_code vanished;
  for (std::filesystem::directory_iterator entry(folder, vanished), end; entry != end;
       entry.increment(vanished)) {
    if (const pid_t number = std::atoi(entry->path().filename().c_str()); number > 0) visit(number);
  }
}

void add_children(pid_t parent, Processes& found) {
  static const bool kernel_lists_them = ::access("/proc/thread-self/children", R_OK) == 0;
  if (!kernel_lists_them) {
    return for_each_number_in("/proc", [&](pid_t process) {
      if (ProcessStat(process).number(ProcessStat::parent) == parent) found.push_back(process);
    });
  }
  for_each_number_in(fmt::format("/proc/{}/task", parent), [&](pid_t thread) {
    std::ifstream children(fmt::format("/proc/{}/task/{}/children", parent, thread));
    for (pid_t child = 0; children >> child;) found.push_back(child);
  });
}

/// As a child of vfork does, until its exec.
bool lives_in_its_parents_memory(pid_t process) {
  const ProcessStat own(process);
  const auto parent = static_cast<pid_t>(own.number(ProcessStat::parent));
  if (const long order = ::syscall(SYS_kcmp, process, parent, KCMP_VM, 0, 0); order >= 0)
    return order == 0;
  // Containers often forbid that call. The thread that called vfork sleeps uninterruptibly.
  const ProcessStat parents(parent);
  if (own.word(ProcessStat::address_space) != parents.word(ProcessStat::address_space) ||
      own.word(ProcessStat::stack_start) != parents.word(ProcessStat::stack_start))
    return false;
  bool parent_waits = false;
  for_each_number_in(fmt::format("/proc/{}/task", parent), [&](pid_t thread) {
    parent_waits = parent_waits || ProcessStat(thread).word(ProcessStat::state) == "D";
  });
  return parent_waits;
}

/// /proc counts only hundredths of a second.
std::optional<double> exact_cpu_seconds(pid_t process) {
  clockid_t clock = 0;
  timespec time{};
  if (::clock_getcpuclockid(process, &clock) != 0 || ::clock_gettime(clock, &time) != 0)
    return std::nullopt;
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

std::string target_of_descriptor(pid_t process, int number) {
  std::error_code vanished;
  return std::filesystem::read_symlink(fmt::format("/proc/{}/fd/{}", process, number), vanished);
}

}  // namespace

Processes descendants_of(pid_t ancestor, const Processes& spared) {
  Processes found;
  add_children(ancestor, found);
  for (const pid_t child : spared) std::erase(found, child);
  for (std::size_t next = 0; next < found.size(); ++next) add_children(found[next], found);
  return found;
}

void signal_all(const Processes& processes, int signal) {
  for (const pid_t process : processes) ::kill(process, signal);
}

TreeUsage usage_of(const Processes& processes, std::int64_t known_bytes) {
  TreeUsage usage;
  std::int64_t largest = 0;
  for (const pid_t process : processes) {
    const ProcessStat stat(process);
    const std::int64_t bytes = stat.number(ProcessStat::resident_pages) * ::getpagesize();
    usage.bytes += bytes;
    largest = std::max(largest, bytes);
    // Its own user and system time, and those of the children that it has reaped.
    const auto seconds_from = [&](int field) {
      return static_cast<double>(stat.number(field) + stat.number(field + 1)) /
             static_cast<double>(::sysconf(_SC_CLK_TCK));
    };
    usage.cpu_seconds +=
        exact_cpu_seconds(process).value_or(seconds_from(ProcessStat::own_cpu_time)) +
        seconds_from(ProcessStat::reaped_cpu_time);
  }
  if (processes.size() < 2 || usage.bytes <= known_bytes) return usage;
  // A process that ends between two readings leaves its share of the pages to the others, and they
  // would count twice. So each is read in two passes, and counts with the lesser.
  const auto share_of = [](pid_t process) {
    if (lives_in_its_parents_memory(process)) return std::int64_t{0};
    return bytes_in(fmt::format("/proc/{}/smaps_rollup", process), "Pss");
  };
  std::vector<std::int64_t> first_pass(processes.size());
  std::ranges::transform(processes, first_pass.begin(), share_of);
  std::int64_t shares = 0;
  for (std::size_t index = 0; index < processes.size(); ++index)
    shares += std::min(first_pass[index], share_of(processes[index]));
  if (shares > 0) usage.bytes = std::max(largest, shares);
  return usage;
}

bool reads_from_another(pid_t process, const Processes& others) {
  const std::string input = target_of_descriptor(process, STDIN_FILENO);
  return input.starts_with("pipe:") && std::ranges::any_of(others, [&](pid_t other) {
           return other != process && target_of_descriptor(other, STDOUT_FILENO) == input;
         });
}

bool is_alive(pid_t process) {
  const ProcessStat stat(process);
  return !stat.word(ProcessStat::state).empty() && stat.word(ProcessStat::state) != "Z";
}

bool has_ended(pid_t child) {
  siginfo_t info{};
  return ::waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

std::int64_t own_memory_bytes(const char* name) { return bytes_in("/proc/self/status", name); }

double cpu_seconds_in(const rusage& usage) {
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

}  // namespace fairgrid
