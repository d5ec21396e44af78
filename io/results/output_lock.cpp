#include "io/results/output_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <condition_variable>
#include <csignal>
#include <fstream>
#include <mutex>

namespace fairgrid {
namespace {

using namespace std::chrono_literals;

struct LockText {
  std::string host;
  pid_t process = 0;
  std::string beat;

  [[nodiscard]] std::string holder() const {
    return host.empty() ? "another process" : fmt::format("process {} on {}", process, host);
  }
};

/// Opens the file anew, which makes NFS fetch it anew.
LockText read_lock(const std::filesystem::path& path) {
  LockText text;
  std::ifstream(path) >> text.host >> text.process >> text.beat;
  return text;
}

/// For when the kernel shows no lock: whether a holder that it cannot know of is alive.
bool is_beating(const std::filesystem::path& path, bool kernel_has_locks) {
  const LockText first = read_lock(path);
  if (first.host.empty() || (first.host == host_name() && kernel_has_locks)) return false;
  for (auto waited = 0ms; waited < 5s; waited += 250ms) {
    std::this_thread::sleep_for(250ms);
    const LockText later = read_lock(path);
    if (later.beat != first.beat) return !later.host.empty();
  }
  return false;
}

bool is_still_named(const Descriptor& file, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return ::fstat(file.get(), &opened) == 0 && ::stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

bool write_beat(const Descriptor& file, std::int64_t beat) {
  const std::string text =
      fmt::format("{:300}\n", fmt::format("{} {} {}", host_name(), ::getpid(), beat));
  return ::pwrite(file.get(), text.data(), text.size(), 0) == std::ssize(text);
}

void beat_until(const std::stop_token& released, const Descriptor& file) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any wake;
  for (std::int64_t beat = 1;
       !wake.wait_for(lock, released, 1s, [&] { return released.stop_requested(); }); ++beat) {
    if (write_beat(file, beat)) ::fdatasync(file.get());
  }
}

}  // namespace

OutputLock::OutputLock(const std::filesystem::path& output) : path_(beside(output, ".lock")) {
  create_folder_of(output);
  // A holder removes the file as it leaves, perhaps between our opening and our locking it.
  do {
    file_ = Descriptor(::open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (!file_) fail_storage("write in the folder", folder_of(output));
    struct flock whole {
      .l_type = F_WRLCK
    };
    const bool locked = ::fcntl(file_.get(), F_OFD_SETLK, &whole) == 0;
    if ((!locked && (errno == EAGAIN || errno == EACCES)) || is_beating(path_, locked)) {
      throw StorageError(
          fmt::format("{} is in use by another launch ({}); wait for it, or choose "
                      "another output",
                      output.string(), read_lock(path_).holder()));
    }
  } while (!is_still_named(file_, path_));
  write_beat(file_, 0);  // A full disk shows at the first write that matters.
  heartbeat_ = std::jthread(beat_until, std::cref(file_));
}

OutputLock::~OutputLock() { ::unlink(path_.c_str()); }

std::optional<std::string> lock_holder(const std::filesystem::path& output) {
  const std::filesystem::path path = beside(output, ".lock");
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) return std::nullopt;
  struct flock whole {
    .l_type = F_RDLCK
  };
  const bool answered = ::fcntl(file.get(), F_OFD_GETLK, &whole) == 0;
  if ((answered && whole.l_type != F_UNLCK) || is_beating(path, answered)) {
    return read_lock(path).holder();
  }
  return std::nullopt;
}

}  // namespace fairgrid
