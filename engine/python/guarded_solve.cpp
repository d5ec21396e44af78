#include "engine/python/guarded_solve.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>
#include <system_error>

#include "algorithms/linear/coin_hook.hpp"
#include "io/system/posix_file.hpp"
#include "io/text/bytes.hpp"

namespace fairgrid {
namespace {

struct sigaction earlier_action;
int watches = 0;
std::shared_ptr<std::atomic<bool>> latest_flag;
std::atomic<std::atomic<bool>*> flag_to_raise;

void on_interrupt(int number, siginfo_t* info, void* context) {
  flag_to_raise.load()->store(true);
  if ((earlier_action.sa_flags & SA_SIGINFO) != 0)
    return earlier_action.sa_sigaction(number, info, context);
  earlier_action.sa_handler(number);
}

struct NeedsCoin {};

enum class Ending : char { solved, bad_input, other_error };

std::string encoded(const SolveResult& result) {
  std::string bytes;
  put(bytes, Ending::solved);
  put(bytes, result.objective);
  put(bytes, result.bound);
  put(bytes, result.conclusion);
  put(bytes, result.seconds);
  put(bytes, std::array{result.optimal, result.stopped, result.solution.has_value()});
  put_counted(bytes, result.solution.value_or(Solution()));
  put_counted(bytes, result.conflict);
  put_counted(bytes, result.algorithm);
  put(bytes, result.metrics.size());
  for (const auto& [name, value] : result.metrics) {
    put_counted(bytes, name);
    put(bytes, value);
  }
  for (const auto& [name, text] : result.text_metrics) {
    put_counted(bytes, name);
    put_counted(bytes, text);
  }
  return bytes;
}

SolveResult decoded(ByteReader bytes) {
  const auto ending = bytes.take<Ending>();
  if (ending == Ending::bad_input) throw InputError(std::string(bytes.rest()));
  if (ending == Ending::other_error) throw std::runtime_error(std::string(bytes.rest()));
  SolveResult result;
  result.objective = bytes.take<std::optional<double>>();
  result.bound = bytes.take<std::optional<double>>();
  result.conclusion = bytes.take<Conclusion>();
  result.seconds = bytes.take<double>();
  result.optimal = bytes.take<bool>();
  result.stopped = bytes.take<bool>();
  const bool has_solution = bytes.take<bool>();
  bytes.counted_into(result.solution.emplace());
  if (!has_solution) result.solution.reset();
  bytes.counted_into(result.conflict);
  result.algorithm = bytes.counted_text();
  for (auto left = bytes.take<std::size_t>(); left > 0; --left)
    result.metrics.push_back({std::string(bytes.counted_text()), bytes.take<double>()});
  while (!bytes.rest().empty()) {
    result.text_metrics.push_back(
        {std::string(bytes.counted_text()), std::string(bytes.counted_text())});
  }
  return result;
}

[[noreturn]] void answer_into(const Descriptor& file, const std::function<SolveResult()>& solving) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  std::signal(SIGINT, SIG_IGN);
  for (const int number : {SIGABRT, SIGSEGV, SIGTERM}) std::signal(number, SIG_DFL);
  std::string answer;
  try {
    answer = encoded(solving());
  } catch (const InputError& error) {
    answer = static_cast<char>(Ending::bad_input) + std::string(error.what());
  } catch (const std::exception& error) {
    answer = static_cast<char>(Ending::other_error) + std::string(error.what());
  }
  std::string whole;
  put_counted(whole, answer);
  ::_exit(::write(file.get(), whole.data(), whole.size()) == std::ssize(whole) ? 0 : 1);
}

SolveResult solve_in_child(const std::string& name, const std::function<SolveResult()>& solving,
                           Stop stop) {
  const Descriptor file(::memfd_create("answer", MFD_CLOEXEC));
  const pid_t child = file ? ::fork() : -1;
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start the solver");
  if (child == 0) answer_into(file, solving);
  for (int pause = 200; ::waitpid(child, nullptr, WNOHANG) == 0;
       pause = std::min(pause + pause / 8, 5000)) {
    if (stop.requested()) ::kill(child, SIGKILL);
    ::usleep(pause);
  }
  if (stop.requested()) return {.stopped = true};
  std::string whole(::lseek(file.get(), 0, SEEK_END), '\0');
  whole.resize(std::max<ssize_t>(0, ::pread(file.get(), whole.data(), whole.size(), 0)));
  try {
    return decoded(ByteReader(ByteReader(whole).counted_text()));
  } catch (const MalformedBytes&) {
    throw std::runtime_error(name +
                             " crashed on this instance, in its own code or inside Cbc or Clp, and "
                             "has no answer; another algorithm may have one");
  }
}

}  // namespace

InterruptWatch::InterruptWatch() {
  if (!latest_flag || *latest_flag) {
    auto fresh = std::make_shared<std::atomic<bool>>();
    flag_to_raise = fresh.get();
    latest_flag = std::move(fresh);
  }
  flag_ = latest_flag;
  if (watches++ > 0) return;
  ::sigaction(SIGINT, nullptr, &earlier_action);
  if (earlier_action.sa_handler == SIG_IGN || earlier_action.sa_handler == SIG_DFL) return;
  struct sigaction ours = earlier_action;
  ours.sa_flags |= SA_SIGINFO;
  ours.sa_sigaction = on_interrupt;
  ::sigaction(SIGINT, &ours, nullptr);
}

InterruptWatch::~InterruptWatch() {
  struct sigaction now {};
  if (--watches == 0 && ::sigaction(SIGINT, nullptr, &now) == 0 && now.sa_sigaction == on_interrupt)
    ::sigaction(SIGINT, &earlier_action, nullptr);
}

SolveResult guarded_solve(const Problem& problem, const std::any& instance,
                          const SolveOptions& options, bool is_large, Stop stop) {
  try {
    before_coin = [] { throw NeedsCoin(); };
    if (!is_large) return solve(problem, instance, options, stop);
  } catch (const NeedsCoin&) {
    // The same search starts again below.
  }
  before_coin = nullptr;
  return solve_in_child(
      options.algorithm, [&] { return solve(problem, instance, options); }, stop);
}

}  // namespace fairgrid
