#include "engine/pack/job_files.hpp"

#include <sstream>

#include "io/job/file_pattern.hpp"
#include "io/job/program.hpp"
#include "io/system/posix_file.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

class FileFinder {
 public:
  explicit FileFinder(const Job& job) : folder_(job.directory) {}

  void add_instances(const std::vector<InstanceBlock>& blocks, bool are_verified) {
    for (const InstanceBlock& block : blocks) {
      if (!block.file) continue;
      add(block.file->source, are_verified);
      for (const std::string& name : block.file->companions)
        add(std::filesystem::path(block.file->source).parent_path() / name, are_verified);
    }
  }

  void add_program(const Entry& entry) {
    for (const ProgramPart& part : entry.program) {
      const bool is_verifying = part.generates || part.role == ProgramPart::Role::checking;
      if (part.kind == ProgramPart::Kind::pattern) add_matching(part.name, is_verifying);
      if (!part.is_file() || part.value == absent_part) continue;
      if (is_installed(part)) {
        found_.programs.insert(part.name);
      } else {
        add(part.path, is_verifying);
      }
    }
  }

  /// A table of attributes, best known values or parameters is stored only as it was read.
  void add_quoted(std::string_view job_text) {
    for (const char quote : {'"', '\''}) {
      for (const std::string_view line : parts_between(job_text, '\n')) {
        const std::vector<std::string_view> parts = parts_between(line, quote);
        for (std::size_t index = 1; index + 1 < parts.size() && !line.starts_with('#');
             index += 2) {
          const std::string name(parts[index]);
          if (is_file(name) && !found_.programs.contains(name)) add(name, false);
        }
      }
    }
  }

  JobFiles found() && { return std::move(found_); }

 private:
  static bool is_installed(const ProgramPart& part) {
    const std::filesystem::path folder = std::filesystem::path(part.path).parent_path();
    return part.path.starts_with('/') &&
           (part.name != part.path || folder == "/bin" || folder == "/sbin" ||
            folder == "/usr/bin" || folder == "/usr/sbin" || folder == "/usr/local/bin");
  }

  [[nodiscard]] bool is_file(const std::string& name) const {
    std::error_code unreadable;
    return is_regular_file(folder_ / name, unreadable);
  }

  void add(const std::filesystem::path& name, bool is_verifying) {
    const auto [file, is_new] = found_.files.emplace(name.lexically_normal(), is_verifying);
    file->second = file->second || is_verifying;
    if (is_new && name.extension() == ".py") add_imports(name, is_verifying);
  }

  void add_matching(const std::string& pattern, bool is_verifying) {
    std::vector<std::string> names = matching_files(folder_, pattern);
    if (names.empty()) names = matching_files(folder_, std::filesystem::path(pattern) / "**/*");
    for (const std::string& name : names) {
      if (name.find("__pycache__/") == name.npos) add(name, is_verifying);
    }
  }

  void add_imports(const std::filesystem::path& script, bool is_verifying) {
    const std::string text = bytes_if_readable(folder_ / script);
    for (const std::string_view line : parts_between(text, '\n')) {
      if (!line.starts_with("import ") && !line.starts_with("from ")) continue;
      std::istringstream words{std::string(line)};
      for (std::string word; words >> word;) {
        const std::string module = word.substr(0, word.find_first_of(".,;"));
        const std::string path = script.parent_path() / module;
        if (module.empty() || module.find_first_of("/*?[") != module.npos) continue;
        if (is_file(path + ".py")) add(path + ".py", is_verifying);
        if (is_file(path + "/__init__.py")) add_matching(path + "/**/*.py", is_verifying);
      }
    }
  }

  std::filesystem::path folder_;
  JobFiles found_;
};

}  // namespace

JobFiles files_of(const Job& job) {
  FileFinder finder(job);
  finder.add_instances(job.blocks, true);
  for (const Entry& entry : job.entries) finder.add_program(entry);
  for (const Tuning& tuning : job.tunings) {
    finder.add_instances(tuning.blocks, false);
    finder.add_program(tuning.entry);
  }
  finder.add_quoted(job.text);
  return std::move(finder).found();
}

}  // namespace fairgrid
