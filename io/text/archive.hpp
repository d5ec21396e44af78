// Compressed files and zip archives. Every fault is an InputError with the file's name.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace fairgrid {

/// Whether the bytes start as gzip, xz, bzip2 or zstd do.
bool is_compressed(std::string_view bytes);
bool is_zip(std::string_view bytes);

/// Whether the block has a run of zeros that no text has, so that reading on is pointless.
bool is_plainly_binary(std::string_view block);

/// The bytes with their compression undone, if they have any. A zip archive of one file counts as
/// compressed; any other stays as it is.
std::string unpacked(const std::string& name, std::string bytes, std::size_t largest_bytes);

class ZipArchive {
 public:
  /// The bytes must outlive it. The limit holds for all that is unpacked, together.
  ZipArchive(std::string name, std::string_view bytes, std::size_t largest_bytes);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Its files, without those that macOS adds.
  [[nodiscard]] const std::vector<std::string>& members() const { return members_; }
  [[nodiscard]] bool has(std::string_view member) const;
  /// Hands over a member, block by block.
  void read(std::string_view member, const std::function<void(std::string_view)>& take);

 private:
  std::string name_;
  std::string_view bytes_;
  std::size_t largest_bytes_;
  std::size_t unpacked_bytes_ = 0;
  std::vector<std::string> members_;
};

}  // namespace fairgrid
