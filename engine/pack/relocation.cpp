#include "engine/pack/relocation.hpp"

#include <algorithm>

#include "io/results/results_writer.hpp"

namespace fairgrid {
namespace {

/// What may stand before or after a path in a job file, a shell's line or a log.
constexpr std::string_view path_borders = " \t\r\n\"'`=()[],:;<>|@\\";

bool is_border(std::string_view text, std::size_t at) {
  return at >= text.size() || path_borders.find(text[at]) != std::string_view::npos;
}

/// `replace(rest)` gets the text from the start of each absolute path on, and returns how many
/// bytes of that give way, and to what.
template <class Replace>
std::string with_paths_replaced(std::string_view text, Replace replace) {
  std::string result;
  std::size_t done = 0;
  for (auto at = text.find('/'); at != text.npos; at = text.find('/', std::max(at + 1, done))) {
    const bool follows_flag = at >= 2 && text[at - 2] == '-' && is_border(text, at - 3);
    if (!is_border(text, at - 1) && !follows_flag) continue;
    const auto [bytes, replacement] = replace(text.substr(at));
    if (bytes == 0) continue;
    result.append(text.substr(done, at - done)) += replacement;
    done = at + bytes;
  }
  return result.append(text.substr(done));
}

using Replacement = std::pair<std::size_t, std::string>;

bool is_folder(std::string_view path) {
  std::error_code unreadable;
  return path.size() > 1 && path[1] != '/' && std::filesystem::is_directory(path, unreadable);
}

bool is_alike_everywhere(std::string_view path) {
  return path.starts_with("/dev/") || path.starts_with("/proc/") || path.starts_with("/sys/");
}

/// If the text starts with a path on this machine, all of that but its last part gives way.
Replacement to_last_part(std::string_view rest) {
  const std::string_view path = rest.substr(0, rest.find_first_of(path_borders));
  const std::size_t top = path.find('/', 1);
  if (top == path.npos || is_alike_everywhere(path) || !is_folder(path.substr(0, top))) return {};
  return {path.rfind('/'), "..."};
}

}  // namespace

Relocation::Relocation(const Job& job) : job_folder_(job.directory) {
  if (job.directory != "/") folders_[job.directory] = ".";
  for (const char* system : {"/bin", "/sbin", "/usr/bin", "/usr/sbin", "/usr/local/bin"})
    folders_[system] = "";
  with_paths_replaced(job.text, [&](std::string_view rest) {
    // A name may hold blanks, so the longest start that is a folder counts.
    std::string_view path = rest.substr(0, rest.find_first_of("\"'\n"));
    if (is_alike_everywhere(path) || moved(path).front() != '/') return Replacement();
    while (!path.empty() && !is_folder(path)) path = path.substr(0, path.rfind('/'));
    while (path.ends_with('/')) path.remove_suffix(1);
    if (!path.empty()) add_folder(std::string(path));
    return Replacement();
  });
}

void Relocation::add_folder(const std::string& folder) {
  std::string name = "outside/" + std::filesystem::path(folder).filename().string();
  while (std::ranges::any_of(folders_, [&](const auto& known) { return known.second == name; }))
    name += '_';
  folders_.emplace(folder, name);
}

std::string Relocation::moved(std::string_view text) const {
  return with_paths_replaced(text, [&](std::string_view rest) {
    for (const auto& [folder, name] : folders_) {
      if (!rest.starts_with(folder)) continue;
      if (rest.substr(folder.size()).starts_with('/'))
        return Replacement(folder.size() + (name.empty() ? 1 : 0), name);
      if (is_border(rest, folder.size()) && !name.empty()) return Replacement(folder.size(), name);
    }
    return Replacement();
  });
}

Job Relocation::moved(const Job& job, const std::string& folder) const {
  Job there = job_from_json(moved(job_to_json(job)));
  there.directory = folder;
  const auto leave_to_the_path = [](Entry& entry) {
    for (ProgramPart& part : entry.program) {
      if (part.path.starts_with('/')) part.path = std::filesystem::path(part.path).filename();
    }
  };
  std::ranges::for_each(there.entries, leave_to_the_path);
  for (Tuning& tuning : there.tunings) leave_to_the_path(tuning.entry);
  return there;
}

std::string Relocation::in_job_folder(std::string_view text) const {
  return with_paths_replaced(text, [&](std::string_view rest) {
    const bool is_within = rest.starts_with(job_folder_) &&
                           (is_border(rest, job_folder_.size()) || rest[job_folder_.size()] == '/');
    return is_within ? Replacement(job_folder_.size(), ".") : Replacement();
  });
}

std::string Relocation::without_paths(std::string_view text) const {
  return with_paths_replaced(in_job_folder(text), to_last_part);
}

void Relocation::clean(Outcome& row) const {
  for (std::string* stream : {&row.log.output, &row.log.errors}) {
    std::string cleaned = without_paths(*stream);
    if (cleaned.size() != stream->size()) row.log.marks.clear();
    *stream = std::move(cleaned);
  }
  row.message = without_paths(row.message);
  for (TextMeasurement& metric : row.text_metrics) metric.text = without_paths(metric.text);
  if (row.origin) row.origin->program = without_paths(moved(row.origin->program));
  if (!row.solution_text) return;
  // A solver may print where it ran. Any other path may be part of its answer.
  row.solution_text->bytes =
      with_paths_replaced(in_job_folder(row.solution_text->bytes), [](std::string_view rest) {
        const Replacement found = to_last_part(rest);
        return rest.substr(0, found.first).find("/fairgrid-") == rest.npos ? Replacement() : found;
      });
}

std::int64_t Relocation::rewrite(const ResultsFile& file, const Job& moved_job,
                                 const std::filesystem::path& target) const {
  const Plan before(file.job());
  const Plan after(moved_job);
  KeyMap new_keys;
  before.for_each_task([&](Task task) {
    if (before.run_key(task) != after.run_key(task))
      new_keys.set(before.run_key(task), after.run_key(task));
  });
  std::int64_t changed = 0;
  OutcomeStore rows(target.parent_path());
  file.for_each_outcome(ResultsFile::Rows::current, Detail::everything, [&](Outcome row) {
    if (const Key key = new_keys.get(row.run); key != 0) {
      row.run = key;
      ++changed;
    }
    clean(row);
    rows.put(row);
  });
  std::vector<Launch> launches = file.launches();
  for (Launch& launch : launches) {
    for (const auto& [name, text] : launch_texts) launch.*text = without_paths(launch.*text);
  }
  std::vector<Trial> trials = file.trials();
  for (Trial& trial : trials) {
    trial.source = moved(trial.source);
    trial.message = without_paths(trial.message);
  }
  write_results(target, {moved_job}, launches, rows, trials);
  return changed;
}

}  // namespace fairgrid
