// The two files of an archive that are written for its reader.
#include <fmt/format.h>

#include <algorithm>

#include "engine/launch/provenance.hpp"
#include "engine/pack/artifact.hpp"
#include "io/text/escape.hpp"

namespace fairgrid {
namespace {

constexpr const char* readme_start = R"(# {}

The jobs and results of a study, packed by fairgrid {}. Install that version or a later one, and
gnuplot for the plots. Set `FAIRGRID` if the program is not on the PATH.

```sh
./reproduce.sh            # verifies the rows, and makes every table and plot in reports/
./reproduce.sh --rerun    # runs the jobs afresh into rerun/, and compares them with these results
```

For a rerun on several cores, set `LAUNCHER=mpirun`. Absolute paths have been taken out of the jobs
and the logs. Of what a script reads by itself, only the Python modules beside it and the files
under the job's `watch` are here.
)";

constexpr const char* script_start = R"sh(#!/bin/sh
# Verifies the rows, and makes every table and plot. With --rerun, it first runs the jobs afresh.
set -eu
fairgrid=${FAIRGRID:-fairgrid}
case $fairgrid in
  /*) ;;
  */*) fairgrid=$PWD/$fairgrid ;;
esac
cd "$(dirname "$0")"
case ${1:-} in
  '') results=results reports=reports ;;
  --rerun) results=rerun reports=rerun/reports ;;
  *) echo "usage: reproduce.sh [--rerun]" >&2; exit 2 ;;
esac
"$fairgrid" --version || { echo "Install fairgrid, or set FAIRGRID." >&2; exit 2; }

# report NAME FILE...
report() {
  folder=$reports/$1
  shift
  mkdir -p "$folder"
  for ending in txt md tex csv json; do "$fairgrid" report "$@" -o "$folder/tables.$ending"; done
  "$fairgrid" report "$@" -o "$folder/report.html" --plots "$folder/plots" --plot-sources
  echo "See $folder/report.html"
}

# study NAME JOB [WHY SOME ROWS CANNOT BE CHECKED]
study() {
  if [ $results = rerun ]; then
    # Status 1 says that some runs failed, which the report shows.
    ${LAUNCHER:-} "$fairgrid" run "$2" -o "rerun/$1.h5" || [ $? = 1 ]
    "$fairgrid" compare "results/$1.h5" "rerun/$1.h5"
  fi
  status=0
  "$fairgrid" verify "$results/$1.h5" --job-folder "$(dirname "$2")" || status=$?
  if [ $status = 2 ] && [ -n "${3:-}" ]; then
    echo "That was to be expected: $3."
  elif [ $status != 0 ]; then
    exit $status
  fi
  report "$1" "$results/$1.h5"
}

)sh";

std::string section(std::string_view title, const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += "- " + one_line(line) + '\n';
  return lines.empty() ? "" : fmt::format("\n{}:\n\n{}", title, text);
}

}  // namespace

std::string artifact_readme(const std::string& title, const std::vector<PackedStudy>& studies) {
  std::string text = fmt::format(readme_start, one_line(title), version_text());
  for (const PackedStudy& study : studies) {
    text += fmt::format("\n## {0}\n\nThe job is `{1}`, and its rows are in `results/{0}.h5`.\n",
                        one_line(study.name), one_line(study.job_file));
    text += section("Versions", study.versions) + section("Left out", study.left_out) +
            section("Notes", study.notes);
  }
  return text;
}

std::string reproduce_script(const std::vector<PackedStudy>& studies) {
  std::string script = script_start;
  std::string all;
  for (const PackedStudy& study : studies) {
    script += fmt::format("study {} {} {}\n", shell_word(study.name), shell_word(study.job_file),
                          shell_word(study.unverifiable));
    all += " \"$results\"/" + shell_word(study.name + ".h5");
  }
  const auto alike = std::ranges::count(studies, studies[0].problem, &PackedStudy::problem);
  return alike > 1 && alike == std::ssize(studies) ? script + "report all-together" + all + '\n'
                                                   : script;
}

}  // namespace fairgrid
