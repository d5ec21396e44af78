#include "engine/sandbox/channel.hpp"

#include <sys/mman.h>
#include <sys/socket.h>

#include <algorithm>

#include "io/job/program.hpp"

namespace fairgrid {
namespace {

bool receive_exactly(const Descriptor& socket, void* target, std::size_t count) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t got = ::read(socket.get(), static_cast<char*>(target) + done, count - done);
    if (got == 0 || (got < 0 && errno != EINTR)) return false;
    if (got > 0) done += got;
  }
  return true;
}

}  // namespace

std::uint32_t Claims::open(std::uint16_t count) {
  const State opened{state_.load().batch + 1, 0, count};
  state_ = opened;
  return opened.batch;
}

std::optional<std::uint16_t> Claims::claim(std::uint32_t batch) {
  for (State state = state_; state.batch == batch && state.begun < state.allowed;) {
    State next = state;
    ++next.begun;
    if (state_.compare_exchange_weak(state, next)) return state.begun;
  }
  return std::nullopt;
}

std::uint16_t Claims::close() {
  for (State state = state_;;) {
    const State closed{state.batch, state.begun, std::max<std::uint16_t>(state.begun, 1)};
    if (state_.compare_exchange_weak(state, closed)) return closed.allowed;
  }
}

std::string_view Ring::write(std::string_view bytes) {
  std::uint64_t written = written_.load(std::memory_order_relaxed);
  while (const std::size_t count = std::min(
             {bytes.size(), capacity - (written - read_), capacity - written % capacity})) {
    bytes.copy(&bytes_[written % capacity], count);
    bytes.remove_prefix(count);
    written_.store(written += count, std::memory_order_release);
  }
  return bytes;
}

void Ring::read_into(std::string& bytes) {
  std::uint64_t read = read_;
  // A wild write in the sandbox may have hit the counter.
  const std::uint64_t end = read + std::min<std::uint64_t>(written_ - read, capacity);
  while (const std::size_t count = std::min(end - read, capacity - read % capacity)) {
    bytes.append(&bytes_[read % capacity], count);
    read += count;
  }
  read_ = read;
}

std::shared_ptr<SharedState> map_shared_state(const Descriptor& memory) {
  void* address =
      ::mmap(nullptr, sizeof(SharedState), PROT_READ | PROT_WRITE, MAP_SHARED, memory.get(), 0);
  if (address == MAP_FAILED) fail_system("share memory with the sandbox");
  return {static_cast<SharedState*>(address),
          [](SharedState* state) { ::munmap(state, sizeof(SharedState)); }};
}

bool send_frame(const Descriptor& socket, std::string_view bytes) {
  std::string frame;
  put_counted(frame, bytes);
  for (std::string_view rest = frame; !rest.empty();) {
    const ssize_t sent = ::send(socket.get(), rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    if (sent > 0) rest.remove_prefix(sent);
  }
  return true;
}

std::optional<std::string> receive_frame(const Descriptor& socket) {
  std::uint32_t length = 0;
  if (!receive_exactly(socket, &length, sizeof length)) return std::nullopt;
  std::string bytes(length, '\0');
  if (!receive_exactly(socket, bytes.data(), length)) return std::nullopt;
  return bytes;
}

Outcome blank_outcome(const Plan& plan, Task task) {
  return {.run = plan.run_key(task),
          .host = host_name(),
          .origin = Origin{.limits = plan.job().limits,
                           .program = program_text(plan.entry(task).program)}};
}

}  // namespace fairgrid
