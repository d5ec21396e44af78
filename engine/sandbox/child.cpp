#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include <algorithm>
#include <thread>

#include "engine/process/janitor.hpp"
#include "engine/process/own_cores.hpp"
#include "engine/process/signals.hpp"
#include "engine/sandbox/runner.hpp"
#include "engine/sandbox/sandbox.hpp"

namespace fairgrid {
namespace {

/// MPI leaves its descriptors open across exec.
void close_inherited_descriptors() {
  std::vector<int> open;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
    open.push_back(std::stoi(entry.path().filename()));
  }
  for (const int number : open) {
    if (number > sandbox_memory) ::close(number);
  }
  ::fcntl(sandbox_socket, F_SETFD, FD_CLOEXEC);
}

/// Makes allocations fail past the limit, counted from what the program itself has mapped.
class MemoryLimit {
 public:
  explicit MemoryLimit(std::optional<std::int64_t> bytes) {
    ::getrlimit(RLIMIT_AS, &original_);
    limited_ = original_;
    if (bytes)
      limited_.rlim_cur = std::min<rlim_t>(original_.rlim_cur, own_memory_bytes("VmSize") + *bytes);
  }

  void apply(bool wanted) {
    if (std::exchange(applied_, wanted) != wanted)
      ::setrlimit(RLIMIT_AS, wanted ? &limited_ : &original_);
  }

 private:
  rlimit original_{};
  rlimit limited_{};
  bool applied_ = false;
};

void wake_rank(const Descriptor& socket) {
  ::send(socket.get(), "!", 1, MSG_NOSIGNAL | MSG_DONTWAIT);
}

/// A stop that reached us may have reached the command too, whose run is then no result. The rank
/// hears of it, if it has not yet, and ends this process.
void wait_if_the_job_is_stopping(pid_t rank) {
  const int signal = take_pending(stop_signals());
  if (signal == 0) return;
  ::kill(rank, signal);
  while (true) ::pause();
}

void serve_batches(pid_t rank, const std::vector<Problem>& problems, const Descriptor& socket,
                   const std::shared_ptr<SharedState>& shared) {
  Plan plan(job_from_json(receive_frame(socket).value()));
  // With one core a run, the system spreads the runs better than a binding that knows only of ours.
  std::optional<OwnCores> cores;
  if (plan.job().limits.cores > 1) cores.emplace(plan.job().limits.cores);
  std::optional<Runner> runner(std::in_place, problems, plan, shared->under_way);
  MemoryLimit memory(plan.job().limits.bytes);
  if (plan.job().starts_processes()) {
    remove_abandoned_folders();
    Janitor::instance();  // While this process is small, since a fork keeps its memory.
  }
  std::vector<Task> batch;
  std::vector<std::int64_t> hung_instances;
  std::string record;
  while (const auto frame = receive_frame(socket)) {
    ByteReader reader(*frame);
    const auto batch_number = reader.take<std::uint32_t>();
    reader.counted_into(batch);
    reader.counted_into(hung_instances);
    const bool rechecks = reader.take<bool>();
    std::optional<Outcome> stored;
    for_each_record(reader.counted_text(),
                    [&](std::string_view row) { read_record(row, stored.emplace()); });
    if (!reader.rest().empty()) {
      runner.reset();
      plan = Plan(job_from_json(reader.rest()));
      runner.emplace(problems, plan, shared->under_way);
    }
    while (const auto index = shared->claims.claim(batch_number)) {
      // Many languages reserve far more address space than they use, so a command's memory is
      // measured instead.
      const bool outside = plan.entry(batch[*index]).has_own_process();
      memory.apply(!outside);
      const Task task = batch[*index];
      const Outcome outcome = std::ranges::count(hung_instances, plan.instance_index(task)) > 0
                                  ? hung_outcome(plan, task, Chore::generating)
                              : stored ? runner->revise(task, *stored, rechecks).value_or(Outcome())
                                       : runner->run(task);
      if (outside) wait_if_the_job_is_stopping(rank);
      if (outcome.solution.size() > 10'000) memory.apply(false);
      record.clear();
      append_record(record, outcome);
      for (auto rest = shared->records.write(record); !rest.empty();
           rest = shared->records.write(rest)) {
        wake_rank(socket);
        std::this_thread::sleep_for(std::chrono::microseconds(200));
      }
    }
    wake_rank(socket);
  }
}

}  // namespace

int serve_as_sandbox(pid_t rank, const std::vector<Problem>& problems) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != rank) return 1;
  ::prctl(PR_SET_NAME, program_invocation_short_name);
  const rlimit no_core{0, 0};  // A grid of crashes would fill the disk; `replay` leaves a core.
  ::setrlimit(RLIMIT_CORE, &no_core);
  close_inherited_descriptors();
  const Descriptor socket(sandbox_socket);
  const auto shared = map_shared_state(Descriptor(sandbox_memory));
  RunClock::instance().publish_to({shared, &shared->clock});
  try {
    serve_batches(rank, problems, socket, shared);
  } catch (const HostFault& fault) {
    std::string_view(fault.what()).copy(shared->host_fault.data(), shared->host_fault.size() - 1);
    return 1;
  }
  return 0;
}

}  // namespace fairgrid
