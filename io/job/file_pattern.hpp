#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace fairgrid {

/// The files that match, sorted, and spelled as the pattern spells them. `*`, `?` and `[...]` are
/// the shell's; a whole `**` stands for any depth of folders.
std::vector<std::string> matching_files(const std::filesystem::path& directory,
                                        const std::filesystem::path& pattern);

}  // namespace fairgrid
