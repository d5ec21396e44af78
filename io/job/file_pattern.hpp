#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "algorithms/core/parameter.hpp"

namespace fairgrid {

/// The files that match, sorted, and spelled as the pattern spells them. `*`, `?` and `[...]` are
/// the shell's; a whole `**` stands for any depth of folders.
std::vector<std::string> matching_files(const std::filesystem::path& directory,
                                        const std::filesystem::path& pattern);

struct FamilyMember {
  std::string source;
  /// What each name in braces stood for.
  Settings families;
};

/// The same, but a name in braces matches as `*` does, unless a file has those very braces.
std::vector<FamilyMember> matching_families(const std::filesystem::path& directory,
                                            const std::string& pattern);

/// Whether it is the text itself, or a shell's pattern that matches it. `*` matches a slash too.
bool matches_pattern(const std::string& pattern, const std::string& text);

}  // namespace fairgrid
