// Drives the real program through a shell, in a scratch folder. There `fairgrid` is the program
// with the algorithms of support/faulty_program.cpp, and `ranks N` starts N of it.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include "io/results/results_file.hpp"
#include "io/system/subprocess.hpp"
#include "tests/support/scratch_folder.hpp"

namespace fairgrid {

using ::testing::AllOf;
using testing::bytes_of;
using ::testing::HasSubstr;
using ::testing::Not;

struct Ran {
  int status = 0;
  /// Standard output and standard error.
  std::string said;
};

inline std::ostream& operator<<(std::ostream& out, const Ran& ran) {
  return out << "status " << ran.status << ":\n" << ran.said;
}

inline auto ends(int status, const ::testing::Matcher<std::string>& said = ::testing::_) {
  return AllOf(::testing::Field(&Ran::status, status), ::testing::Field(&Ran::said, said));
}

inline auto ends_saying(int status, const std::string& words) {
  return ends(status, HasSubstr(words));
}

class ProgramTest : public ::testing::Test {
 protected:
  static Ran shell(const std::string& commands) {
    const std::string script = R"sh(exec 2>&1; set -o pipefail
fairgrid() { timeout 300 "$FAULTY" "$@"; }
ranks() { timeout 300 mpirun -n "$1" "$FAULTY" "${@:2}"; }
await() { for _ in {1..3000}; do if eval "$1" &>/dev/null; then return; fi; sleep 0.02; done; echo "never: $1"; }
await_rows() { await "fairgrid status $1 | grep ' ok'"; }
is_gone() { [[ -n $1 && $(ps -o stat= -p "$1") != [!Z]* ]]; }
( )sh" + commands + "\n); printf '\\n%d' $?";
    const std::string output = run_tool({"bash", "-c", script}, "").value().output;
    EXPECT_THAT(output, Not(HasSubstr("never: ")));
    const std::size_t last = output.rfind('\n');
    return {std::stoi(output.substr(last + 1)), output.substr(0, last)};
  }

  /// A job on machine-covering, as job.toml.
  static void write_job(const std::string& instances, const std::vector<std::string>& algorithms,
                        const std::string& rest = "") {
    write_file(
        "job.toml",
        fmt::format("problem = 'machine-covering'\n[[instances]]\n{}\n[[algorithms]]\n{}\n{}\n",
                    instances, fmt::join(algorithms, "\n[[algorithms]]\n"), rest));
  }

  static std::vector<Outcome> outcomes(const std::string& path = "results/job.h5") {
    std::vector<Outcome> all;
    ResultsFile(path).for_each_outcome(ResultsFile::Rows::current, Detail::everything,
                                       [&](const Outcome& outcome) { all.push_back(outcome); });
    return all;
  }

  /// All that must not depend on where and when a job ran.
  static std::vector<std::string> rows(const std::string& path = "results/job.h5") {
    std::vector<std::string> all;
    for (const Outcome& outcome : outcomes(path)) {
      all.push_back(fmt::format("{} {} {} {} {} {}", outcome.run, status_name(outcome.status),
                                outcome.objective, outcome.bound, outcome.optimal,
                                fmt::join(outcome.solution, ",")));
    }
    return all;
  }

  /// What job.toml gives in one go.
  static std::vector<std::string> rows_of_a_plain_run() {
    EXPECT_THAT(shell("rm -f plain.h5; fairgrid run job.toml -o plain.h5"), ends(0));
    return rows("plain.h5");
  }

 private:
  testing::ScratchFolder folder_;
};

inline const std::string small_grid = "n = [10, 40]\nm = [2, 5]\nclass = [1, 4]\ncount = 5";
inline const std::string lpt = "name = 'lpt'";
inline const std::string probabilistic =
    "name = 'probabilistic'\nk = [2, 3]\nrestarts = 50\nrepeats = 2";

}  // namespace fairgrid
