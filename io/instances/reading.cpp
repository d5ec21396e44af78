#include "io/instances/reading.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/input_file.hpp"
#include "io/table/timings.hpp"

namespace fairgrid {
namespace {

bool reads_tables(const Problem& problem) {
  return std::ranges::count(problem.forms.options, "delimiter", &Parameter::name) > 0;
}

bool claims(const Problem& problem, const TextFile& file) {
  return std::ranges::any_of(problem.forms.readers, [&](const FileForm& form) {
    return form.claims && form.claims(file);
  });
}

/// Most benchmark files are bare numbers, which would pass for a spreadsheet's list.
void refuse_other_benchmarks(const Problem& problem, const TextFile& file, const Settings& options,
                             std::span<const Problem> others) {
  if (!reads_tables(problem) || options.has("delimiter") || claims(problem, file)) return;
  for (const Problem& other : others) {
    if (!claims(other, file)) continue;
    const bool is_numbers =
        file.text[file.text.find_first_not_of(" \t\n")] <= '9' && file.text[0] != '%';
    file.fail(1,
              fmt::format(
                  "this is a benchmark file of {}, not of {}{}", other.name, problem.name,
                  is_numbers ? "; to read it as a list all the same, say --delimiter space" : ""));
  }
}

const FileForm& form_of(const Problem& problem, const TextFile& file, const Settings& options) {
  for (const FileForm& form : problem.forms.readers) {
    if (!form.recognises || form.recognises(file, options)) return form;
  }
  file.fail(
      0, problem.name + (problem.forms.readers.empty() ? " reads no files: it has no forms.readers"
                                                       : " does not know this file's form"));
}

}  // namespace

TextFile read_instance_file(const Problem& problem, const std::filesystem::path& path,
                            const Settings& options) {
  // A user's own problem may mean something else by an option called `encoding` or `sheet`.
  return read_input_file(path, reads_tables(problem) ? options : Settings());
}

TextFile read_instance_files(const Problem& problem, const std::vector<std::string>& paths,
                             Settings& options) {
  if (paths.size() == 1) return read_instance_file(problem, paths[0], options);
  if (!reads_tables(problem) ||
      std::ranges::count(problem.forms.options, "column", &Parameter::name) == 0)
    throw InputError(fmt::format("{} reads one file, not {}", problem.name, paths.size()));
  std::vector<TextFile> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.push_back(read_instance_file(problem, path, options));
  return joined_lists(files, options);
}

LoadedInstance read_instance(const Problem& problem, const TextFile& file, const Settings& options,
                             std::span<const Problem> others) {
  const Settings settings = with_defaults(problem.forms.options, options);
  if (file.text.find_first_not_of(" \t\n") == std::string::npos) file.fail(1, "the file is empty");
  refuse_other_benchmarks(problem, file, settings, others);
  try {
    LoadedInstance loaded = form_of(problem, file, settings).read(file, settings);
    loaded.notes.insert(loaded.notes.begin(), file.notes.begin(), file.notes.end());
    return loaded;
  } catch (const std::bad_alloc&) {
    file.fail(0, "the instance needs more memory than there is");
  } catch (const InputError& error) {
    // A problem's own validation knows nothing of files.
    if (std::string_view(error.what()).starts_with(file.name + ':')) throw;
    file.fail(0, error.what());
  }
}

std::string instance_text(const Problem& problem, const std::any& instance) {
  if (!problem.forms.write) {
    throw InputError(problem.name + " cannot write its instances: it has no forms.write");
  }
  std::string text = problem.forms.write(instance);
  if (!text.ends_with('\n')) text += '\n';
  return text;
}

}  // namespace fairgrid
