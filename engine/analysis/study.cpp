#include "engine/analysis/study.hpp"

#include "engine/analysis/warnings.hpp"

namespace fairgrid {
namespace {

/// The files' names without their endings, unless two are equal.
std::vector<std::string> short_names(const std::vector<std::string>& paths) {
  std::vector<std::string> stems;
  stems.reserve(paths.size());
  for (const std::filesystem::path path : paths) stems.push_back(path.stem());
  return std::set(stems.begin(), stems.end()).size() == stems.size() ? stems : paths;
}

}  // namespace

StudiedFiles StudiedFiles::read(const std::vector<std::string>& paths,
                                std::optional<double> moment) {
  std::vector<ResultsFile> files;
  std::vector<Dataset> parts;
  parts.reserve(paths.size());
  for (const std::string& path : paths)
    parts.emplace_back(files.emplace_back(ResultsFile::with_journal(path)));
  const std::vector<std::string> names = short_names(paths);
  std::vector<std::string> alarms;
  std::vector<std::string> others;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const std::size_t grave = wrong_answers(parts[index]).size();
    for (std::size_t place = 0; const std::string& text : warnings_for(files[index], parts[index]))
      (place++ < grave ? alarms : others)
          .push_back((parts.size() > 1 ? names[index] + ": " : "") + text);
  }
  Dataset data = parts.size() == 1 ? std::move(parts[0]) : Dataset::joined(parts, names);
  if (parts.size() > 1) {
    std::ranges::move(wrong_answers(data), std::back_inserter(alarms));
    std::ranges::move(differences_between(files), std::back_inserter(others));
  }
  if (moment) data = data.as_of(*moment);
  others.insert(others.begin(), alarms.begin(), alarms.end());
  return {std::move(files), std::move(data), std::move(others), alarms.size()};
}

}  // namespace fairgrid
