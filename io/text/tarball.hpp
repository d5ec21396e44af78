#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace fairgrid {

struct TarMember {
  /// The file to copy; if it is empty, `bytes` are the content.
  std::filesystem::path source;
  std::string bytes;
  bool is_executable = false;
};

/// Writes a .tar.gz of these members by their paths, with no owner and no date. Returns false, with
/// errno set, if it cannot. Throws InputError if a source cannot be read.
bool write_tarball(const std::filesystem::path& path,
                   const std::map<std::string, TarMember>& members);

}  // namespace fairgrid
