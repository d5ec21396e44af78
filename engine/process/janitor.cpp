#include "engine/process/janitor.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/wait.h>

#include <algorithm>
#include <climits>
#include <thread>

#include "engine/process/host.hpp"
#include "engine/process/signals.hpp"

namespace fairgrid {

/// In memory that both processes share. The janitor reads it only once the writer is dead.
struct Janitor::Notes {
  pid_t janitor = 0;
  std::size_t count = 0;
  std::array<pid_t, 4096> processes{};
  std::array<char, PATH_MAX> folder{};
};

namespace {

namespace fs = std::filesystem;

fs::path temporary_root() {
  const char* given = std::getenv("TMPDIR");
  return fs::absolute(given == nullptr || *given == '\0' ? "/tmp" : given);
}

[[noreturn]] void fail_temporary(std::string_view what) {
  fail_system(fmt::format("make {} under TMPDIR, {}", what, temporary_root().string()).c_str());
}

std::string folder_prefix() { return fmt::format("fairgrid-{}-", host_name()); }

void make_writable(const fs::path& folder) {
  std::error_code ignored;
  permissions(folder, fs::perms::owner_all, fs::perm_options::add, ignored);
  for (const auto& entry : fs::directory_iterator(folder, ignored)) {
    if (is_directory(entry.symlink_status(ignored))) make_writable(entry.path());
  }
}

void remove_folder(const fs::path& folder) {
  std::error_code error;
  // A solver may have left a read-only folder, or may still be dying.
  for (int tries = 0; remove_all(folder, error), error && tries < 20; ++tries) {
    make_writable(folder);
    std::this_thread::sleep_for(std::chrono::milliseconds(tries));
  }
}

[[noreturn]] void serve_as_janitor(const Janitor::Notes& notes, const Descriptor& lifeline) {
  ::prctl(PR_SET_NAME, "janitor");
  // The sandbox's socket stays open, so that its rank can wait for us.
  for (char nothing = 0; ::read(lifeline.get(), &nothing, 1) < 0 && errno == EINTR;) {
  }
  Processes doomed(notes.processes.begin(), notes.processes.begin() + notes.count);
  signal_all(doomed, SIGSTOP);
  for (std::size_t known = 0; known < notes.count; ++known) {
    for (const pid_t younger : descendants_of(doomed[known])) doomed.push_back(younger);
  }
  signal_all(doomed, SIGKILL);
  if (notes.folder[0] != '\0') remove_folder(notes.folder.data());
  ::kill(-::getpid(), SIGKILL);
  ::_exit(0);
}

}  // namespace

Janitor::Janitor() {
  void* memory =
      ::mmap(nullptr, sizeof(Notes), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) fail_system("share memory with the janitor");
  notes_ = new (memory) Notes;
}

Janitor& Janitor::instance() {
  static Janitor janitor;
  pollfd broken{janitor.lifeline_.get(), 0};
  if (!janitor.lifeline_ || ::poll(&broken, 1, 0) > 0) janitor.start();
  return janitor;
}

void Janitor::start() {
  Pipe lifeline = make_pipe();
  // It is a grandchild whose parent leaves at once, so that all our children are commands.
  ::prctl(PR_SET_CHILD_SUBREAPER, 0);
  const pid_t parent = ::fork();
  if (parent == 0) {
    block_all_signals();
    lifeline.write.close();
    const pid_t janitor = ::fork();
    if (janitor == 0) serve_as_janitor(*notes_, lifeline.read);
    ::_exit(janitor > 0 && ::setpgid(janitor, notes_->janitor = janitor) == 0 ? 0 : 1);
  }
  int status = 1;
  while (parent > 0 && ::waitpid(parent, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0) fail_system("start the janitor");
  ::prctl(PR_SET_CHILD_SUBREAPER, 1);  // A command's orphans come to us, to be timed and ended.
  lifeline_ = std::move(lifeline.write);
}

pid_t Janitor::group() const { return notes_->janitor; }

void Janitor::note_processes(const Processes& processes) {
  const std::size_t count = std::min(processes.size(), notes_->processes.size());
  std::copy_n(processes.begin(), count, notes_->processes.begin());
  std::atomic_signal_fence(std::memory_order_release);
  notes_->count = count;
}

void Janitor::note_folder(const fs::path& folder) {
  // The first letter goes in last, so that a kill never leaves a part of a path to be removed.
  const std::string& text = folder.native();
  notes_->folder[0] = '\0';
  if (text.empty() || text.size() >= notes_->folder.size()) return;
  std::atomic_signal_fence(std::memory_order_seq_cst);
  std::copy_n(text.c_str() + 1, text.size(), notes_->folder.begin() + 1);
  std::atomic_signal_fence(std::memory_order_seq_cst);
  notes_->folder[0] = text[0];
}

RunFolder::RunFolder() {
  Janitor& janitor = Janitor::instance();
  std::string name = temporary_root() / fmt::format("{}{}-XXXXXX", folder_prefix(), ::getpid());
  if (::mkdtemp(name.data()) == nullptr) fail_temporary("a folder");
  janitor.note_folder(path_ = name);
  lock_ = Descriptor(::open(name.c_str(), O_RDONLY | O_CLOEXEC));
  ::flock(lock_.get(), LOCK_EX | LOCK_NB);
}

RunFolder::~RunFolder() {
  remove_folder(path_);
  Janitor::instance().note_folder({});
}

std::string RunFolder::add_file(const std::string& name, std::string_view bytes) const {
  const Descriptor file(
      ::open((path_ / name).c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (!file && errno == ENAMETOOLONG) throw InputError("the name is too long: " + name);
  if (!file || !write_all(file, bytes)) fail_temporary("a file");
  return path_ / name;
}

std::string RunFolder::add_folder(const std::string& name) const {
  if (::mkdir((path_ / name).c_str(), 0777) != 0) fail_temporary("a folder");
  return path_ / name;
}

void require_temporary_space() {
  constexpr std::uint64_t least_bytes = 64 << 10;
  struct statvfs disk {};
  if (::statvfs(temporary_root().c_str(), &disk) != 0 || disk.f_blocks == 0) return;
  if ((::geteuid() == 0 ? disk.f_bfree : disk.f_bavail) * disk.f_frsize >= least_bytes) return;
  errno = ENOSPC;
  fail_temporary("files");
}

void remove_abandoned_folders() {
  const std::string prefix = folder_prefix();
  std::error_code unreadable;
  for (fs::directory_iterator entry(temporary_root(), unreadable), end; entry != end;
       entry.increment(unreadable)) {
    const std::string name = entry->path().filename();
    if (!name.starts_with(prefix)) continue;
    const pid_t owner = std::atoi(&name[prefix.size()]);
    if (name.size() != fmt::format("{}{}-XXXXXX", prefix, owner).size() || is_alive(owner))
      continue;
    // The lock speaks for an owner in another container, whose number means nothing here.
    const Descriptor folder(
        ::open(entry->path().c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    if (folder && ::flock(folder.get(), LOCK_EX | LOCK_NB) == 0) remove_folder(entry->path());
  }
}

}  // namespace fairgrid
