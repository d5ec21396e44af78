#include "engine/dispatch/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "engine/mpi/world.hpp"
#include "engine/process/signals.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// Under mpirun our own standard error is a pipe, so the launcher's is what counts.
bool writes_to_terminal() {
  const char* kind = std::getenv("TERM");
  if (kind != nullptr && std::string_view(kind) == "dumb") return false;
  if (::isatty(STDERR_FILENO) != 0) return true;
  std::error_code unreadable;
  const auto target = [&](pid_t process) {
    return std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", process), unreadable)
        .string();
  };
  const std::string launcher = target(::getppid());
  return launcher_rank() && target(::getpid()).starts_with("pipe:") &&
         (launcher.starts_with("/dev/pts/") || launcher.starts_with("/dev/tty"));
}

std::size_t terminal_columns() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Progress::Progress(std::string name)
    : name_(std::move(name)),
      on_terminal_(writes_to_terminal()),
      started_(monotonic_nanoseconds()),
      next_seconds_(on_terminal_ ? 0.1 : 5) {}

Progress::~Progress() {
  if (on_terminal_ && shown_) std::fputs("\r\x1b[K", stderr);
}

bool Progress::is_due() const { return seconds_since(started_) >= next_seconds_; }

void Progress::show(std::int64_t done, std::int64_t total, std::int64_t failed,
                    double seconds_left) {
  const double elapsed = seconds_since(started_);
  next_seconds_ = elapsed + (on_terminal_ ? 0.2 : std::min(elapsed, 300.0));
  shown_ = true;
  const double rate = static_cast<double>(done) / elapsed;
  std::string text = fmt::format(
      "{}/{} runs, {}/s", count_text(done), count_text(total),
      rate < 100 ? fmt::format("{:.2g}", rate) : count_text(static_cast<std::int64_t>(rate)));
  if (done > 0) text += fmt::format(", {} left", duration_text(seconds_left));
  if (failed > 0) text += fmt::format(", {} failed", count_text(failed));
  if (on_terminal_) {
    constexpr std::int64_t width = 20;
    const std::string bar(done * width / total, '#');
    text = fmt::format("[{:.<{}}] {}", bar, width, text).substr(0, terminal_columns() - 1);
  }
  std::fputs((on_terminal_ ? '\r' + text + "\x1b[K" : name_ + ": " + text + '\n').c_str(), stderr);
}

}  // namespace fairgrid
