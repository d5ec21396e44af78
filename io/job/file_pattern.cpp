#include "io/job/file_pattern.hpp"

#include <fnmatch.h>
#include <re2/re2.h>

#include <set>
#include <span>

#include "algorithms/core/errors.hpp"
#include "io/text/placeholders.hpp"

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

/// The pattern as a regular expression, with a group for each of the names in turn.
std::string expression_for(std::string_view pattern, std::span<const std::string> names) {
  std::string expression;
  while (!pattern.empty()) {
    std::size_t length = 1;
    if (!names.empty() && pattern.starts_with('{' + names[0] + '}')) {
      length = names[0].size() + 2;
      names = names.subspan(1);
      expression += "([^/]+)";
    } else if (pattern.starts_with("**/")) {
      length = 3;
      expression += "(?:[^/]+/)*";
    } else if (pattern[0] == '[' && pattern.find(']', 2) != pattern.npos) {
      length = pattern.find(']', 2) + 1;
      expression += pattern[1] == '!' ? "[^" + std::string(pattern.substr(2, length - 2))
                                      : std::string(pattern.substr(0, length));
    } else if (pattern[0] == '*' || pattern[0] == '?') {
      expression += pattern[0] == '*' ? "[^/]*" : "[^/][\\x80-\\xBF]*";
    } else {
      expression += pattern.starts_with("//") ? "" : RE2::QuoteMeta(std::string(1, pattern[0]));
    }
    pattern.remove_prefix(length);
  }
  return expression;
}

Settings families_in(const std::string& source, const RE2& expression,
                     const std::vector<std::string>& names) {
  std::vector<re2::StringPiece> groups(names.size() + 1);
  if (!expression.Match(source, 0, source.size(), RE2::ANCHOR_BOTH, groups.data(),
                        static_cast<int>(groups.size())))
    throw InputError("cannot tell which part of " + source + " is its {" + names[0] + '}');
  Settings families;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (families.has(names[index])) throw InputError('{' + names[index] + "} stands there twice");
    families.set(names[index], std::string(groups[index + 1]));
  }
  return families;
}

}  // namespace

std::vector<FamilyMember> matching_families(const fs::path& directory, const std::string& pattern) {
  std::vector<FamilyMember> members;
  for (std::string& source : matching_files(directory, pattern))
    members.push_back({std::move(source)});
  const std::vector<std::string> names = placeholders_in(pattern);
  if (!members.empty() || names.empty()) return members;
  std::string starred = pattern;
  // Two stars alone would match any depth.
  for (const std::string& name : names) fill_in(starred, {{name, "?*"}});
  RE2::Options options(RE2::Latin1);
  options.set_log_errors(false);
  const RE2 expression(expression_for(pattern, names), options);
  for (const std::string& source : matching_files(directory, starred))
    members.push_back({source, families_in(source, expression, names)});
  return members;
}

bool matches_pattern(const std::string& pattern, const std::string& text) {
  return pattern == text || fnmatch(pattern.c_str(), text.c_str(), 0) == 0;
}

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
