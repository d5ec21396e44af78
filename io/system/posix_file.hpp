#pragma once

#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace fairgrid {

/// Results could not be written. The message names the file and the cause.
struct StorageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throws StorageError as "cannot <action> <path>: <errno's cause>".
[[noreturn]] void fail_storage(std::string_view action, const std::filesystem::path& path);

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { close(); }

  [[nodiscard]] int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }
  void close() {
    if (number_ >= 0) ::close(std::exchange(number_, -1));
  }

 private:
  int number_;
};

/// Writes all of it, or returns false with errno set.
bool write_all(const Descriptor& file, std::string_view bytes);

/// "results/a.h5" and ".lock" give "results/a.h5.lock". A symbolic link is followed first, here
/// and wherever a file is replaced.
std::filesystem::path beside(const std::filesystem::path& path, std::string_view suffix);

/// The folder that holds the path; "." for a bare name.
std::filesystem::path folder_of(const std::filesystem::path& path);

/// False too if that cannot be found out.
bool is_there(const std::filesystem::path& path);

void create_folder_of(const std::filesystem::path& path);

/// Syncs the file, renames it over the target, and syncs the folder.
void replace_durably(const std::filesystem::path& finished, const std::filesystem::path& target);

/// A whole file; empty if it cannot be read.
std::string bytes_if_readable(const std::filesystem::path& path);

/// Writes a whole file, creating its folder.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Replaces the file whole or not at all, by what `write` puts under the name that it is given.
/// `write` returns false, with errno set, if it fails.
void replace_file(const std::filesystem::path& path,
                  const std::function<bool(const std::filesystem::path&)>& write);
void replace_file(const std::filesystem::path& path, std::string_view bytes);

const std::string& host_name();

}  // namespace fairgrid
