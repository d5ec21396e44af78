#include "io/system/subprocess.hpp"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <array>
#include <sstream>

#include "io/system/posix_file.hpp"

namespace fairgrid {
namespace {

std::string contents_of(const Descriptor& file) {
  std::string bytes(::lseek(file.get(), 0, SEEK_END), '\0');
  if (::pread(file.get(), bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
    fail_storage("read", "a tool's output");
  }
  return bytes;
}

}  // namespace

std::optional<std::string> find_on_path(const std::string& name) {
  const char* path = std::getenv("PATH");
  if (path == nullptr || name.find('/') != std::string::npos) return std::nullopt;
  std::istringstream folders(path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    const std::filesystem::path file = std::filesystem::path(folder) / name;
    std::error_code unreadable;
    if (::access(file.c_str(), X_OK) == 0 && is_regular_file(file, unreadable)) return file;
  }
  return std::nullopt;
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::optional<ToolResult> run_tool(std::vector<std::string> words, std::string_view input) {
  // Files in memory, unlike pipes, cannot fill up and block either side.
  std::array<Descriptor, 3> streams;
  for (Descriptor& stream : streams) stream = Descriptor(::memfd_create("stream", MFD_CLOEXEC));
  if (!write_all(streams[0], input) || ::lseek(streams[0].get(), 0, SEEK_SET) != 0) {
    fail_storage("prepare the input of", words[0]);
  }
  std::vector<char*> arguments = pointers_to(words);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (int number = 0; number < 3; ++number) {
    posix_spawn_file_actions_adddup2(&files, streams[number].get(), number);
  }
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &files, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  int status = 0;
  if (error != 0 || ::waitpid(child, &status, 0) != child) return std::nullopt;
  return ToolResult{status == 0, contents_of(streams[1]), contents_of(streams[2]),
                    WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status)};
}

}  // namespace fairgrid
