#include "engine/pack/artifact.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <list>

#include "algorithms/core/names.hpp"
#include "engine/analysis/dataset.hpp"
#include "engine/launch/stale_rows.hpp"
#include "engine/launch/verify.hpp"
#include "engine/pack/job_files.hpp"
#include "engine/pack/relocation.hpp"
#include "io/system/posix_file.hpp"
#include "io/text/tarball.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using Path = std::filesystem::path;

/// Removes its file at the end of the scope.
struct Draft {
  explicit Draft(Path name) : path(std::move(name)) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { ::unlink(path.c_str()); }

  Path path;
};

/// The job's folder lies as deep in the archive as its files reach upwards from it.
Path folder_for(const std::string& name, const Job& job, const JobFiles& needed) {
  std::ptrdiff_t depth = 0;
  for (const auto& [file, is_verifying] : needed.files) {
    const Path path = file;
    depth = std::max(depth, std::count(path.begin(), path.end(), Path("..")));
  }
  Path tail;
  for (Path rest = job.directory; depth > 0; --depth, rest = rest.parent_path()) {
    const Path part = rest.has_filename() ? rest.filename() : "up";
    tail = tail.empty() ? part : part / tail;
  }
  return tail.empty() ? Path("jobs") / name : Path("jobs") / name / tail;
}

std::vector<std::string> versions_of(const ResultsFile& file) {
  std::set<std::string> lines;
  for (const Launch& launch : file.launches()) {
    lines.insert(fmt::format("fairgrid {} ({}), built by {}{}{}", launch.version, launch.commit,
                             launch.compiler, launch.libraries.empty() ? "" : " with ",
                             launch.libraries));
    lines.insert("CPU: " + launch.cpu_model);
  }
  const Dataset data(file);
  for (std::size_t entry = 0; entry < data.job().entries.size(); ++entry) {
    for (const std::string& version : data.remarks(entry).versions)
      lines.insert(data.job().entries[entry].label + ": " + version);
  }
  return {lines.begin(), lines.end()};
}

class Packer {
 public:
  explicit Packer(const PackRequest& request) : request_(request), top_(request.output.filename()) {
    if (!top_.ends_with(".tar.gz") && !top_.ends_with(".tgz"))
      throw InputError("-o must name a file that ends in .tar.gz or .tgz");
    top_.resize(top_.size() - (top_.ends_with(".tgz") ? 4 : 7));
    if (top_.find_first_not_of('.') == top_.npos) top_ = "artifact";
  }

  void add(const std::string& path) {
    const ResultsFile file = ResultsFile::with_journal(path, Detail::everything);
    const Job job = relocated(file.job(), path, request_.job_folder);
    PackedStudy study{.name = Path(path).stem(), .problem = job.problem + ' ' + job.sense_name()};
    while (std::ranges::count(studies_, study.name, &PackedStudy::name) > 0) study.name += '_';
    const JobFiles needed = files_of(job);
    const Path folder = folder_for(study.name, job, needed);
    const Relocation relocation(job);
    const Job moved = relocation.moved(job, folder);
    study.job_file = folder / (job.name + ".toml");
    for (const auto& [name, is_verifying] : needed.files)
      add_file(job, name, (folder / relocation.moved(name)).lexically_normal(), is_verifying,
               study);
    members_[top_ + '/' + study.job_file] = {.bytes = moved.text};
    for (const std::string& name : needed.programs) {
      study.left_out.push_back(
          fmt::format("{}: a program that was installed, and that the reader installs too.",
                      Path(name).filename().string()));
    }
    create_folder_of(request_.output);
    const Path draft =
        drafts_.emplace_back(beside(request_.output, fmt::format(".{}.h5", drafts_.size()))).path;
    const std::int64_t rekeyed = relocation.rewrite(file, moved, draft);
    members_[fmt::format("{}/results/{}.h5", top_, study.name)] = {draft};
    study.versions = versions_of(ResultsFile(draft));
    if (rekeyed > 0) {
      study.notes.push_back(fmt::format(
          "The commands of {} named absolute paths, which are now relative. So these rows have "
          "other keys, and a rerun draws other seeds for them unless the job lists its seeds.",
          count_text(rekeyed, "row")));
    }
    describe_rows(file, study);
    for (std::string& note : study.notes) note = relocation.moved(note);
    studies_.push_back(std::move(study));
  }

  std::vector<PackedStudy> finish() && {
    members_[top_ + "/README.md"] = {.bytes = artifact_readme(top_, studies_)};
    members_[top_ + "/reproduce.sh"] = {.bytes = reproduce_script(studies_), .is_executable = true};
    replace_file(request_.output,
                 [&](const Path& draft) { return write_tarball(draft, members_); });
    return std::move(studies_);
  }

 private:
  void add_file(const Job& job, const std::string& name, const std::string& place,
                bool is_verifying, PackedStudy& study) {
    const Path source = Path(job.directory) / name;
    std::error_code unreadable;
    const auto bytes = static_cast<std::int64_t>(file_size(source, unreadable));
    const bool is_missing =
        unreadable || ::access(source.c_str(), R_OK) != 0 || place.starts_with('/');
    if (is_missing || bytes > request_.largest_file_bytes) {
      study.left_out.push_back(is_missing
                                   ? Path(name).filename().string() +
                                         ": it is no longer there, or cannot be read."
                                   : fmt::format("{}: its {} are more than --largest-file allows.",
                                                 place, count_text(bytes, "byte")));
      if (is_verifying) study.unverifiable = "some files are left out";
      return;
    }
    members_[top_ + '/' + place] = {.source = weakly_canonical(source),
                                    .is_executable = ::access(source.c_str(), X_OK) == 0};
    if (bytes < 1 << 20 && bytes_if_readable(source).find(job.directory + '/') != std::string::npos)
      study.notes.push_back(place + " names the folder where the job ran, and may need editing.");
  }

  static void describe_rows(const ResultsFile& file, PackedStudy& study) {
    using enum ResultsFile::Rows;
    if (const auto retired = file.rows(all) + file.rows(superseded) - file.rows(current);
        retired > 0) {
      study.left_out.push_back(count_text(static_cast<std::int64_t>(retired), "retired row") +
                               ": the job no longer asks for them, or they were done again.");
    }
    if (const std::int64_t due =
            Plan(file.job()).runs() - static_cast<std::int64_t>(file.rows(current));
        due > 0)
      study.left_out.push_back(count_text(due, "run") + ": not done yet.");
    if (std::string stale = StaleRows::of_stored_job(file.path(), file.job()).text();
        !stale.empty())
      study.notes.push_back(std::move(stale));
    const std::vector<std::string> caveats = file.job().caveats();
    std::ranges::copy(caveats, std::back_inserter(study.notes));
    if (!caveats.empty()) study.unverifiable = "not every answer has a check";
  }

  const PackRequest& request_;
  std::string top_;
  std::map<std::string, TarMember> members_;
  std::list<Draft> drafts_;
  std::vector<PackedStudy> studies_;
};

}  // namespace

std::vector<PackedStudy> pack_artifact(const PackRequest& request) {
  Packer packer(request);
  for (const std::string& path : request.results) packer.add(path);
  return std::move(packer).finish();
}

}  // namespace fairgrid
