#include "engine/sandbox/sandbox.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>

#include "engine/mpi/placement.hpp"
#include "engine/process/process_tree.hpp"
#include "engine/process/signals.hpp"
#include "io/system/subprocess.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// posix_spawn rather than fork, which some networks' drivers do not survive after MPI_Init.
pid_t spawn_self(const Descriptor& socket, const Descriptor& memory) {
  // Copies above the numbers that the child expects, so that neither overwrites the other.
  const Descriptor high_socket(::fcntl(socket.get(), F_DUPFD_CLOEXEC, sandbox_memory + 1));
  const Descriptor high_memory(::fcntl(memory.get(), F_DUPFD_CLOEXEC, sandbox_memory + 1));
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, high_socket.get(), sandbox_socket);
  posix_spawn_file_actions_adddup2(&files, high_memory.get(), sandbox_memory);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);

  // Signals to stop are for the rank, but launchers and Slurm send them to every process.
  sigset_t blocked = stop_signals();
  sigaddset(&blocked, SIGCONT);  // For RunClock, and in every thread that a library starts.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  const std::string parent = std::to_string(::getpid());
  const std::array<const char*, 4> words{program_invocation_short_name, sandbox_argument,
                                         parent.c_str(), nullptr};
  std::vector<std::string> variables = environment_without_launcher();
  pid_t child = 0;
  const int error =
      posix_spawn(&child, "/proc/self/exe", &files, &attributes,
                  const_cast<char* const*>(words.data()), pointers_to(variables).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  errno = error;
  if (error != 0) fail_system("start the sandbox");
  return child;
}

double chore_seconds(const Plan& plan, Task task, Chore chore) {
  if (chore == Chore::checking) return plan.job().check_seconds;
  // A large file may be slow to come.
  return std::max(plan.job().generate_seconds, plan.file(task.cell) ? Job().generate_seconds : 0);
}

}  // namespace

Outcome hung_outcome(const Plan& plan, Task task, Chore chore) {
  Outcome outcome = blank_outcome(plan, task);
  outcome.status = Status::error;
  const bool checking = chore == Chore::checking;
  outcome.message = fmt::format("the {} did not end within its limit of {}, which limits.{} raises",
                                checking ? "check" : "generator, reader or bound",
                                duration_text(chore_seconds(plan, task, chore)),
                                checking ? "check_time" : "generate_time");
  return outcome;
}

Sandbox::~Sandbox() {
  if (child_ != 0) kill();
}

void Sandbox::spawn() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    fail_system("connect to the sandbox");
  }
  socket_ = Descriptor(ends[0]);
  const Descriptor far_end(ends[1]);
  const Descriptor memory(::memfd_create("fairgrid-sandbox", MFD_CLOEXEC));
  if (!memory || ::ftruncate(memory.get(), sizeof(SharedState)) != 0) {
    fail_system("share memory with the sandbox");
  }
  shared_ = map_shared_state(memory);
  new (shared_.get()) SharedState;
  chores_ = 0;
  child_ = spawn_self(far_end, memory);
}

void Sandbox::start(std::vector<Task> batch, std::string_view job_json, std::string_view stored,
                    bool rechecks) {
  if (!job_json.empty()) {
    plan_ = Plan(job_from_json(job_json));
    hung_instances_.clear();
  }
  if (child_ == 0) {
    spawn();
    send_frame(socket_, job_to_json(plan_.job()));
  }
  batch_ = std::move(batch);
  finished_ = 0;
  std::string bytes;
  put(bytes, shared_->claims.open(batch_.size()));
  put_counted(bytes, batch_);
  put_counted(bytes, hung_instances_);
  put(bytes, rechecks);
  put_counted(bytes, stored);
  bytes += job_json;
  send_frame(socket_, bytes);  // If the child is gone, collect will find out why.
}

void Sandbox::wait(std::chrono::microseconds longest) {
  pollfd socket{is_busy() ? socket_.get() : -1, POLLIN};
  const timespec timeout{longest.count() / 1'000'000, longest.count() % 1'000'000 * 1000};
  if (::ppoll(&socket, 1, &timeout, nullptr) > 0) {
    std::array<char, 256> calls{};
    ::recv(socket_.get(), calls.data(), calls.size(), MSG_DONTWAIT);
  }
}

void Sandbox::take_records(BatchNews& news) {
  shared_->records.read_into(partial_records_);
  std::string_view rest = partial_records_;
  while (is_busy() && rest.size() >= sizeof(std::uint32_t)) {
    const std::size_t length = sizeof(std::uint32_t) + ByteReader(rest).take<std::uint32_t>();
    if (rest.size() < length) break;
    rest.remove_prefix(length);
    ++finished_;
    idle_deaths_ = 0;
  }
  const std::size_t whole = partial_records_.size() - rest.size();
  news.records.append(partial_records_, 0, whole);
  partial_records_.erase(0, whole);
}

void Sandbox::collect(BatchNews& news) {
  if (!is_busy()) return;
  take_records(news);
  if (has_ended(child_)) return handle_death(0, news);
  // The commands of a job's own problem keep their limits by themselves.
  if (is_busy() && !plan_.job().own) end_hung_chore(news);
  const std::int64_t started = shared_->under_way.started_nanoseconds;
  const Limits& limits = plan_.job().limits;
  const std::optional<double> limit = limits.wall_limit();
  if (!is_busy() || !limit || started == 0) return;
  // The child itself ends an outside solver, and needs a moment to say so.
  const bool is_outside = plan_.entry(batch_[finished_]).has_own_process();
  const double seconds = 1e-9 * static_cast<double>(shared_->clock.now_nanoseconds - started);
  const double cpu_seconds =
      is_outside ? 0 : shared_->clock.cpu_seconds - shared_->under_way.cpu_seconds_before;
  if (seconds > *limit + limits.grace_seconds() + (is_outside ? 5 : 0) ||
      cpu_seconds > limits.cpu_seconds.value_or(INFINITY) + limits.grace_seconds())
    handle_death(started, news);
}

void Sandbox::end_hung_chore(BatchNews& news) {
  const std::int64_t now = shared_->clock.now_nanoseconds;
  const std::uint64_t chores = shared_->under_way.chores;
  if (std::exchange(chores_, chores) != chores || chore_seen_at_ == 0) chore_seen_at_ = now;
  const auto chore = static_cast<Chore>(chores & 0xFF);
  if (chore == Chore::none || 1e-9 * static_cast<double>(now - chore_seen_at_) <
                                  chore_seconds(plan_, batch_[finished_], chore))
    return;
  kill();
  take_records(news);
  partial_records_.clear();
  // It may have ended just before the kill.
  if (is_busy() && shared_->under_way.chores == chores) {
    const Task task = batch_[finished_++];
    if (chore == Chore::generating) hung_instances_.push_back(plan_.instance_index(task));
    append_record(news.records, hung_outcome(plan_, task, chore));
  }
  keep_first(finished_, news);
}

Sandbox::Death Sandbox::kill() {
  ::kill(child_, SIGKILL);
  Death death;
  rusage usage{};
  while (::wait4(child_, &death.wait_status, 0, &usage) < 0 && errno == EINTR) {
  }
  death.cpu_seconds = cpu_seconds_in(usage);
  child_ = 0;
  // The socket closes once the janitor has ended the commands and removed their folder.
  constexpr int patience_milliseconds = 2000;
  pollfd closed{socket_.get(), POLLRDHUP};
  while (::poll(&closed, 1, patience_milliseconds) < 0 && errno == EINTR) {
  }
  socket_.close();
  return death;
}

void Sandbox::handle_death(std::int64_t overdue_start, BatchNews& news) {
  const std::int64_t started = shared_->under_way.started_nanoseconds;
  const double wall_seconds =
      started == 0 ? 0 : seconds_since(started + shared_->clock.suspended_nanoseconds);
  const Death death = kill();
  take_records(news);
  partial_records_.clear();
  if (shared_->host_fault.back() = '\0'; shared_->host_fault[0] != '\0')
    throw HostFault(shared_->host_fault.data());
  const RunUnderWay& under_way = shared_->under_way;
  const bool in_a_run = is_busy() && shared_->claims.begun() > finished_;
  // An overdue run may have ended just before the kill, which then hit an innocent one.
  if (in_a_run && (overdue_start == 0 || overdue_start == under_way.started_nanoseconds)) {
    Outcome outcome = blank_outcome(plan_, batch_[finished_++]);
    outcome.status = overdue_start == 0 ? Status::crash : Status::timeout;
    outcome.wall_seconds = wall_seconds;
    if (started != 0)
      outcome.cpu_seconds = std::max(0.0, death.cpu_seconds - under_way.cpu_seconds_before);
    outcome.bound = under_way.bound;
    outcome.message = describe_end(death.wait_status);
    if (const auto points = under_way.trace.points(); started != 0)
      outcome.trace = trace_for(outcome, plan_.job(), {points.begin(), points.end()}, false);
    if (overdue_start != 0) {
      outcome.message = fmt::format("did not stop at the time limit, and was killed after {}",
                                    duration_text(wall_seconds));
    }
    append_record(news.records, outcome);
  } else if (overdue_start == 0 && ++idle_deaths_ == 3) {
    throw HostFault("the sandbox does not start: it " +
                    std::string(WIFSIGNALED(death.wait_status) ? "was " : "") +
                    describe_end(death.wait_status));
  }
  keep_first(finished_, news);
}

void Sandbox::keep_first(std::size_t count, BatchNews& news) {
  count = std::clamp(count, finished_, batch_.size());
  news.returned += batch_.size() - count;
  batch_.resize(count);
}

void Sandbox::return_waiting(BatchNews& news) {
  if (is_busy()) keep_first(shared_->claims.close(), news);
}

void Sandbox::abandon(BatchNews& news) {
  if (child_ != 0) {
    kill();
    take_records(news);
    partial_records_.clear();
  }
  keep_first(finished_, news);
}

}  // namespace fairgrid
