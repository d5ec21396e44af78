// Every HDF5 handle is owned by an object, and every HDF5 error is an exception.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

namespace fairgrid::hdf5 {

struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Returns the result of an HDF5 call, or throws Error with the library's innermost cause.
std::int64_t checked(std::int64_t result);

class Handle {
 public:
  /// Takes the result of an HDF5 call that opens or creates something.
  explicit Handle(std::int64_t id) : id_(checked(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Handle& operator=(Handle&&) = delete;
  ~Handle();

  operator std::int64_t() const { return id_; }
  /// Closing may write, and so may fail.
  void close();

 private:
  std::int64_t id_;
};

/// As in "HDF5 1.10.8", of the library that is running.
std::string library();

/// Neither uses HDF5's file locking, which fails on some NFS and Lustre mounts.
Handle create_file(const std::filesystem::path& path);
Handle open_file(const std::filesystem::path& path);
Handle create_file_in_memory();

/// Fixed-width UTF-8, padded with zeros.
Handle text_type(std::size_t bytes);

void write_attribute(const Handle& file, const char* name, std::int64_t value);
void write_attribute(const Handle& file, const char* name, const std::string& value);
std::optional<std::int64_t> read_attribute(const Handle& file, const char* name);

void write_text(const Handle& file, const std::string& name, const std::string& text);
std::string read_text(const Handle& file, const std::string& name);
bool has_object(const Handle& file, const std::string& name);

}  // namespace fairgrid::hdf5
