#include "io/system/posix_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

namespace fairgrid {

void fail_storage(std::string_view action, const std::filesystem::path& path) {
  throw StorageError(fmt::format("cannot {} {}: {}", action, path.string(), std::strerror(errno)));
}

bool write_all(const Descriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

std::filesystem::path beside(const std::filesystem::path& path, std::string_view suffix) {
  return path.string().append(suffix);
}

std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

bool is_there(const std::filesystem::path& path) {
  std::error_code unreadable;
  return exists(path, unreadable);
}

void create_folder_of(const std::filesystem::path& path) {
  std::error_code error;
  create_directories(folder_of(path), error);
  errno = error.value();
  if (error) fail_storage("create the folder", folder_of(path));
}

void replace_durably(const std::filesystem::path& finished, const std::filesystem::path& target) {
  const Descriptor file(::open(finished.c_str(), O_RDWR | O_CLOEXEC));
  if (!file || ::fsync(file.get()) != 0) fail_storage("write", finished);
  if (::rename(finished.c_str(), target.c_str()) != 0) fail_storage("replace", target);
  const Descriptor folder(::open(folder_of(target).c_str(), O_RDONLY | O_CLOEXEC));
  ::fsync(folder.get());  // Some file systems cannot sync a folder, and do not need to.
}

std::string bytes_if_readable(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  create_folder_of(path);
  const Descriptor file(::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (!file || !write_all(file, bytes)) fail_storage("write", path);
}

const std::string& host_name() {
  static const std::string name = [] {
    std::array<char, 256> buffer{};
    ::gethostname(buffer.data(), buffer.size() - 1);
    return std::string(buffer.data());
  }();
  return name;
}

}  // namespace fairgrid
