#include "io/system/posix_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

namespace fairgrid {

namespace {

/// Such as /dev/stdout, which leads to whatever a descriptor is open on.
bool is_system_path(const std::filesystem::path& path) {
  return path.native().starts_with("/proc/") || path.native().starts_with("/dev/fd/");
}

/// The link's target need not exist yet.
std::filesystem::path followed(std::filesystem::path path) {
  constexpr int most_links = 40;
  std::error_code unreadable;
  for (int links = 0; links < most_links && !is_system_path(path) && is_symlink(path, unreadable);
       ++links)
    path = path.parent_path() / read_symlink(path, unreadable);
  return path;
}

bool write_bytes(const std::filesystem::path& path, std::string_view bytes) {
  const Descriptor file(::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  return file && write_all(file, bytes);
}

}  // namespace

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
  return followed(path).string().append(suffix);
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
  create_directories(folder_of(followed(path)), error);
  errno = error.value();
  if (error) fail_storage("create the folder", folder_of(path));
}

void replace_durably(const std::filesystem::path& finished, const std::filesystem::path& target) {
  const Descriptor file(::open(finished.c_str(), O_RDWR | O_CLOEXEC));
  if (!file || ::fsync(file.get()) != 0) fail_storage("write", finished);
  if (::rename(finished.c_str(), followed(target).c_str()) != 0) fail_storage("replace", target);
  const Descriptor folder(::open(folder_of(finished).c_str(), O_RDONLY | O_CLOEXEC));
  ::fsync(folder.get());  // Some file systems cannot sync a folder, and do not need to.
}

std::string bytes_if_readable(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  create_folder_of(path);
  if (!write_bytes(path, bytes)) fail_storage("write", path);
}

void replace_file(const std::filesystem::path& path,
                  const std::function<bool(const std::filesystem::path&)>& write) {
  const std::filesystem::path target = followed(path);
  if (!is_system_path(target)) create_folder_of(target);
  struct stat old {};
  const bool was_there = ::stat(target.c_str(), &old) == 0;
  if (is_system_path(target) || ::access(folder_of(target).c_str(), W_OK) != 0 ||
      (was_there && (!S_ISREG(old.st_mode) || ::access(target.c_str(), W_OK) != 0))) {
    if (!write(target)) fail_storage("write", path);
    return;
  }
  // A file with no name leaves nothing behind at a kill. NFS has none.
  const std::filesystem::path named =
      folder_of(target) / fmt::format(".fairgrid-{}.tmp", ::getpid());
  const Descriptor unnamed(
      ::open(folder_of(target).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
  const std::string draft =
      unnamed ? fmt::format("/proc/self/fd/{}", unnamed.get()) : named.string();
  try {
    ::unlink(named.c_str());
    if (!write(draft) || (unnamed && ::linkat(AT_FDCWD, draft.c_str(), AT_FDCWD, named.c_str(),
                                              AT_SYMLINK_FOLLOW) != 0))
      fail_storage("write", path);
    if (was_there) ::chmod(named.c_str(), old.st_mode & 0777);
    replace_durably(named, target);
  } catch (...) {
    ::unlink(named.c_str());
    throw;
  }
}

void replace_file(const std::filesystem::path& path, std::string_view bytes) {
  replace_file(path, [&](const std::filesystem::path& draft) { return write_bytes(draft, bytes); });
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
