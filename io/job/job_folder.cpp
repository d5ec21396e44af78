#include "io/job/job_folder.hpp"

#include <algorithm>
#include <fstream>
#include <tuple>

namespace fairgrid {
namespace {

namespace fs = std::filesystem;

/// A few of the files that the job reads from its own folder.
std::vector<fs::path> landmarks(const Job& job) {
  constexpr std::size_t enough = 16;
  std::vector<fs::path> paths;
  const auto add = [&](const fs::path& path) {
    if (paths.size() < enough && path.is_relative()) paths.push_back(path);
  };
  for (const InstanceBlock& block : job.blocks) {
    if (block.file) add(block.file->source);
  }
  for (const Entry& entry : job.entries) {
    for (const ProgramPart& part : entry.program) {
      if (part.is_file()) add(part.path);
    }
  }
  return paths;
}

bool holds_text(const fs::path& file, const std::string& text) {
  std::string start(text.size() + 1, '\0');
  start.resize(std::ifstream(file).read(start.data(), std::ssize(start)).gcount());
  return start == text;
}

/// Each folder above `near`, alone and with each ending of the old path.
void add_candidates(fs::path near, const fs::path& old, std::vector<fs::path>& candidates) {
  for (bool at_root = false; !at_root; near = near.parent_path()) {
    at_root = near == near.parent_path();
    candidates.push_back(near);
    fs::path ending;
    for (fs::path rest = old; rest.has_relative_path(); rest = rest.parent_path()) {
      ending = ending.empty() ? rest.filename() : rest.filename() / ending;
      candidates.push_back(near / ending);
    }
  }
}

}  // namespace

fs::path find_job_folder(const Job& job, const fs::path& results) {
  std::error_code unreadable;
  const fs::path near = weakly_canonical(absolute(results), unreadable).parent_path();
  std::vector<fs::path> candidates;
  add_candidates(near, job.directory, candidates);
  add_candidates(fs::current_path(unreadable), job.directory, candidates);

  const std::vector<fs::path> files = landmarks(job);
  const auto merit = [&](const fs::path& folder) {
    const fs::path job_file = folder / (job.name + ".toml");
    const auto found = std::ranges::count_if(
        files, [&](const fs::path& file) { return exists(folder / file, unreadable); });
    const bool has_job = exists(job_file, unreadable);
    const auto shared_depth = std::distance(
        near.begin(), std::mismatch(near.begin(), near.end(), folder.begin(), folder.end()).first);
    return std::tuple(found, has_job && holds_text(job_file, job.text), has_job,
                      has_job ? shared_depth : 0);
  };
  fs::path best = job.directory;
  auto best_merit = merit(best);
  for (const fs::path& candidate : candidates) {
    if (!is_directory(candidate, unreadable)) continue;
    if (const auto own = merit(candidate); own > best_merit) {
      best = candidate;
      best_merit = own;
    }
  }
  return best;
}

}  // namespace fairgrid
