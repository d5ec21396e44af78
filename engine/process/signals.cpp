#include "engine/process/signals.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <ctime>

namespace fairgrid {
namespace {

std::atomic<bool> stop_flag = false;
std::atomic<bool> interrupted = false;
std::string crash_line;
int crash_status = 0;

std::int64_t read_clock(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

void on_stop(int number) {
  if (number != SIGALRM) interrupted = true;
  stop_flag = true;
}

void on_crash(int /*number*/) {
  [[maybe_unused]] const auto written =
      ::write(STDERR_FILENO, crash_line.data(), crash_line.size());
  ::_exit(crash_status);
}

void catch_signals(const sigset_t& signals, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART | SA_ONSTACK;
  for (int number = 1; number < NSIG; ++number) {
    if (sigismember(&signals, number) == 1) sigaction(number, &action, nullptr);
  }
}

}  // namespace

sigset_t signal_set(std::initializer_list<int> signals) {
  sigset_t set;
  sigemptyset(&set);
  for (const int number : signals) sigaddset(&set, number);
  return set;
}

sigset_t stop_signals() { return signal_set({SIGINT, SIGTERM, SIGUSR1}); }

void block_all_signals() {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
}

int take_pending(const sigset_t& signals) {
  const timespec at_once{};
  return std::max(0, sigtimedwait(&signals, nullptr, &at_once));
}

Stop set_stop(bool raised) {
  stop_flag.store(raised || interrupted, std::memory_order_relaxed);
  return Stop(stop_flag);
}

Stop catch_stop_signals() {
  catch_signals(stop_signals(), on_stop);
  return Stop(stop_flag);
}

bool was_interrupted() { return interrupted; }

void set_stop_alarm(double seconds) {
  catch_signals(signal_set({SIGALRM}), on_stop);
  const std::int64_t microseconds = std::llround(seconds * 1e6);
  const itimerval timer{.it_value = {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void report_crashes(std::string line, int status) {
  crash_line = std::move(line) + '\n';
  crash_status = status;
  // The crash may be that the stack is full.
  static std::array<char, 1 << 16> spare_stack;
  const stack_t stack{.ss_sp = spare_stack.data(), .ss_size = spare_stack.size()};
  sigaltstack(&stack, nullptr);
  catch_signals(signal_set({SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL}), on_crash);
}

void end_anyway_after(unsigned seconds, std::string line, int status) {
  crash_line = line.empty() ? "" : std::move(line) + '\n';
  crash_status = status;
  ::alarm(seconds);
  catch_signals(signal_set({SIGALRM}), on_crash);
}

std::int64_t monotonic_nanoseconds() { return read_clock(CLOCK_MONOTONIC); }

double seconds_since(std::int64_t nanoseconds) {
  return 1e-9 * static_cast<double>(monotonic_nanoseconds() - nanoseconds);
}

double process_cpu_seconds() {
  return 1e-9 * static_cast<double>(read_clock(CLOCK_PROCESS_CPUTIME_ID));
}

}  // namespace fairgrid
