#include "io/job/program.hpp"

#include <link.h>
#include <sys/stat.h>

#include <algorithm>
#include <fstream>

#include "io/job/file_pattern.hpp"
#include "io/job/function_words.hpp"
#include "io/job/plan.hpp"
#include "io/system/posix_file.hpp"
#include "io/system/subprocess.hpp"
#include "io/text/bytes.hpp"
#include "io/text/escape.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using PartKind = ProgramPart::Kind;

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](auto start) { return text.starts_with(start); });
}

std::string hash_of_file(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  if (!stream) return std::string(absent_part);
  std::string block(std::size_t{1} << 18, '\0');
  std::string hashes;
  while (stream.read(block.data(), std::ssize(block)).gcount() > 0) {
    put(hashes, hash_of(std::string_view(block).substr(0, stream.gcount())));
  }
  return hex_text(hash_of(hashes));
}

bool is_script(const std::filesystem::path& name) {
  static const std::vector<std::string> endings{".py", ".sh",  ".bash", ".jl", ".R",
                                                ".r",  ".jar", ".js",   ".m",  ".pl",
                                                ".rb", ".lua", ".so",   ".mzn"};
  return std::ranges::count(endings, name.extension().string()) > 0;
}

/// Listed as the program starts, since MPI later loads plugins that depend on the launch.
const std::vector<std::string> linked_libraries = [] {
  std::vector<std::string> libraries;
  ::dl_iterate_phdr(
      [](dl_phdr_info* library, std::size_t /*size*/, void* found) {
        static_cast<std::vector<std::string>*>(found)->emplace_back(library->dlpi_name);
        return 0;
      },
      &libraries);
  return libraries;
}();

}  // namespace

std::string reading_value(const OutputRules& rules, std::vector<std::string> metrics) {
  for (const auto& [name, text] : rules.patterns) metrics.push_back((name + '=').append(text));
  std::ranges::sort(metrics);
  std::string bytes = rules.solution;
  for (const std::string& line : metrics) put_counted(bytes, line);
  for (const std::string& word : rules.parser) put_counted(bytes, word);
  return hex_text(hash_of(bytes));
}

std::vector<std::string> possible_names(const std::string& word) {
  std::vector<std::string> names{word, word.substr(word.find('=') + 1)};
  constexpr const char* separators = " \t\n;&|<>()'\"`=,:@";
  for (auto start = word.find_first_not_of(separators); start != std::string::npos;) {
    const std::size_t end = word.find_first_of(separators, start);
    names.push_back(word.substr(start, end - start));
    start = word.find_first_not_of(separators, end);
  }
  return names;
}

std::uint64_t Fingerprinter::stamp_of(const ProgramPart& part) const {
  struct stat file {};
  if (::stat((folder_ / part.path).c_str(), &file) != 0 || !S_ISREG(file.st_mode)) return 0;
  std::string bytes;
  put(bytes, std::array<std::int64_t, 5>{file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec,
                                         file.st_ctim.tv_sec, file.st_ctim.tv_nsec});
  return hash_of(bytes) | 1;
}

void Fingerprinter::refresh(ProgramPart& part) {
  if (part.kind == PartKind::pattern) part.value = watched(part.name).value;
  if (!part.is_file()) return;
  const std::uint64_t stamp = stamp_of(part);
  if (std::exchange(part.stamp, stamp) == stamp && !part.value.empty()) return;
  std::string& hash = hashes_[{part.path, stamp}];
  if (hash.empty())
    hash = stamp == 0 ? std::string(absent_part) : hash_of_file(folder_ / part.path);
  part.value = hash;
}

ProgramPart Fingerprinter::file_part(std::string name, std::string path, PartKind kind) {
  ProgramPart part{.kind = kind, .name = std::move(name), .path = std::move(path)};
  refresh(part);
  return part;
}

std::vector<ProgramPart> Fingerprinter::named_by(const std::vector<std::string>& words) {
  std::vector<ProgramPart> parts;
  const auto add = [&](const std::string& name, bool is_executable) {
    if (name.empty() || starts_with_any(name, {"/dev/", "/proc/", "/sys/"}) ||
        std::ranges::count(parts, name, &ProgramPart::name) > 0) {
      return;
    }
    std::error_code unreadable;
    const bool is_here = is_regular_file(folder_ / name, unreadable);
    const auto on_path = is_here && !is_executable ? std::nullopt : find_on_path(name);
    const bool is_code = is_executable || on_path ||
                         (is_script(name) && (is_here || name.find_first_of(" ={") == name.npos));
    if (is_code || is_here) {
      parts.push_back(
          file_part(name, on_path.value_or(name), is_code ? PartKind::code : PartKind::named));
    }
  };
  if (is_function(words)) {
    std::string file = module_of(words);
    if (!file.ends_with(".py")) std::ranges::replace(file, '.', '/');
    if (!file.ends_with(".py")) file += ".py";
    if (is_there(folder_ / file)) parts.push_back(file_part(file, file, PartKind::code));
  } else {
    add(words.at(0), true);
  }
  for (const std::string& word : std::span(words).subspan(is_function(words) ? 2 : 1)) {
    for (const std::string& name : possible_names(word)) add(name, false);
  }
  return parts;
}

ProgramPart Fingerprinter::watched(const std::string& pattern) {
  std::string& value = pattern_hashes_[pattern];
  if (value.empty()) {
    std::vector<std::string> files = matching_files(folder_, pattern);
    if (files.empty()) files = matching_files(folder_, std::filesystem::path(pattern) / "**/*");
    std::string listing;
    for (const std::string& file : files) {
      // Python writes there whenever it runs.
      if (file.find("__pycache__/") == file.npos) listing += file + hash_of_file(folder_ / file);
    }
    value = files.empty() ? std::string(absent_part) : hex_text(hash_of(listing));
  }
  return {.kind = PartKind::pattern, .name = pattern, .value = value};
}

std::vector<ProgramPart> Fingerprinter::own_executable() {
  std::vector<ProgramPart> parts{
      file_part("the executable", std::filesystem::read_symlink("/proc/self/exe"), PartKind::code)};
  for (const std::string& library : linked_libraries) {
    if (library.find('/') == library.npos || starts_with_any(library, {"/lib", "/usr/lib"}))
      continue;
    const auto path = std::filesystem::absolute(library);
    parts.push_back(file_part(path.filename(), path, PartKind::code));
  }
  return parts;
}

std::string program_text(const std::vector<ProgramPart>& parts) {
  std::string text;
  for (const ProgramPart& part : parts) text += part.value + '\t' + one_line(part.name) + '\n';
  return text;
}

std::optional<std::string_view> part_value(std::string_view program, std::string_view name) {
  const std::size_t end = program.find('\t' + one_line(name) + '\n');
  if (end == std::string_view::npos) return std::nullopt;
  const std::size_t start = program.rfind('\n', end) + 1;
  return program.substr(start, end - start);
}

void set_part_value(std::string& program, std::string_view name, const std::string& value) {
  if (const auto old = part_value(program, name)) {
    program.replace(old->data() - program.data(), old->size(), value);
  } else {
    program += program_text({{.name = std::string(name), .value = value}});
  }
}

}  // namespace fairgrid
