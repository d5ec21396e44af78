#include "io/job/file_pattern.hpp"

#include <fnmatch.h>

#include <set>

namespace fairgrid {
namespace {

namespace fs = std::filesystem;

void add_folders_below(const fs::path& directory, const fs::path& stem, std::set<fs::path>& found) {
  if (!found.insert(stem).second) return;
  std::error_code unreadable;
  for (const auto& entry : fs::directory_iterator(directory / stem, unreadable)) {
    const fs::path name = entry.path().filename();
    if (entry.is_directory(unreadable) && !entry.is_symlink() && !name.string().starts_with('.')) {
      add_folders_below(directory, stem / name, found);
    }
  }
}

void add_matches(const fs::path& directory, const fs::path& stem, const fs::path& part,
                 std::set<fs::path>& found) {
  std::error_code unreadable;
  if (part == "**") {
    add_folders_below(directory, stem, found);
  } else if (fs::exists(directory / stem / part, unreadable)) {
    found.insert(stem / part);
  } else {
    for (const auto& entry : fs::directory_iterator(directory / stem, unreadable)) {
      const fs::path name = entry.path().filename();
      if (fnmatch(part.c_str(), name.c_str(), FNM_PERIOD) == 0) found.insert(stem / name);
    }
  }
}

}  // namespace

std::vector<std::string> matching_files(const fs::path& directory, const fs::path& pattern) {
  std::set<fs::path> stems{fs::path()};
  for (const fs::path& part : pattern) {
    std::set<fs::path> longer;
    for (const fs::path& stem : stems) add_matches(directory, stem, part, longer);
    stems = std::move(longer);
  }
  std::vector<std::string> files;
  std::error_code unreadable;
  for (const fs::path& stem : stems) {
    if (fs::is_regular_file(directory / stem, unreadable)) files.push_back(stem.string());
  }
  return files;
}

}  // namespace fairgrid
