#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/cli/job_request.hpp"
#include "io/system/subprocess.hpp"
#include "io/text/amount.hpp"
#include "io/text/units.hpp"
#include "slurm_templates.hpp"

namespace fairgrid {
namespace {

/// A batch script whose lines are replaced by how they start.
class Script {
 public:
  explicit Script(std::string_view text) {
    for (std::size_t end = 0; (end = text.find('\n')) != text.npos; text.remove_prefix(end + 1)) {
      lines_.emplace_back(text.substr(0, end));
    }
  }

  void set(const std::string& start, const std::string& rest) {
    const auto line = std::ranges::find_if(
        lines_, [&](const std::string& each) { return each.starts_with(start); });
    if (line == lines_.end()) throw std::logic_error("a Slurm template has no line " + start);
    *line = start + rest;
  }
  void set_option(const std::string& name, const std::string& value) {
    set("#SBATCH --" + name + '=', value);
  }
  void set_variable(const std::string& name, const std::string& value) {
    set(name + '=', shell_word(value));
  }

  [[nodiscard]] std::string text() const { return fmt::format("{}\n", fmt::join(lines_, "\n")); }

 private:
  Words lines_;
};

/// Slurm's own forms, where a bare number is minutes, or one of ours such as 2h.
double slurm_seconds(const std::string& time) {
  if (time.find_first_not_of("0123456789:-") != std::string::npos) return parse_duration(time);
  const std::size_t dash = time.find('-');
  const auto colons = std::ranges::count(time, ':');
  if (dash == std::string::npos) return parse_duration(colons == 0 ? time + 'm' : time);
  const std::string clock = time.substr(dash + 1) + (colons == 0   ? ":0:0"
                                                     : colons == 1 ? ":0"
                                                                   : "");
  const long hours = 24 * std::atol(time.c_str()) + std::atol(clock.c_str());
  return parse_duration(std::to_string(hours) +
                        clock.substr(std::min(clock.find(':'), clock.size())));
}

Script common_script(const char* text, const JobRequest& request) {
  Script script(text);
  // Slurm reads these lines with quoting rules of its own, so the name keeps only plain letters.
  std::string name = request.plan.job().name;
  std::ranges::replace_if(
      name, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '-'; }, '_');
  script.set_option("job-name", name);
  script.set_variable("fairgrid", std::filesystem::read_symlink("/proc/self/exe"));
  script.set_variable("output", absolute(request.output));
  return script;
}

Script running_script(const JobRequest& request, const SubmitOptions& options) {
  Script script = common_script(options.shards ? array_template : job_template, request);
  script.set_variable("job", std::filesystem::absolute(options.run.jobs[0]));
  Words extra;
  for (const std::string& only : options.run.only) extra.push_back("--only " + shell_word(only));
  if (options.run.count) extra.push_back(fmt::format("--count {}", *options.run.count));
  if (options.run.retry_failed) extra.emplace_back("--retry-failed");
  if (options.run.rerun_stale) extra.emplace_back("--rerun-stale");
  script.set("run_options=", fmt::format("({})", fmt::join(extra, " ")));
  if (options.tasks) script.set_option("ntasks", std::to_string(*options.tasks));
  if (options.requeues) script.set_variable("most_requeues", std::to_string(*options.requeues));
  if (options.launcher) script.set_variable("launcher", *options.launcher);
  if (options.time) {
    const auto seconds = std::llround(std::ceil(slurm_seconds(*options.time)));
    script.set_option(
        "time", fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60));
    script.set_option("signal", fmt::format("B:USR1@{}", std::clamp(seconds / 6, 1LL, 180LL)));
  }
  if (options.shards) {
    script.set_option("array", fmt::format("0-{}", *options.shards - 1));
    script.set_variable("shards", std::to_string(*options.shards));
  }
  return script;
}

/// Hands the script to sbatch on standard input, and returns the job's id.
std::string call_sbatch(const Script& script, Words words) {
  words.insert(words.begin(), {"sbatch", "--parsable"});
  const auto result = run_tool(std::move(words), script.text());
  if (!result) throw InputError("sbatch is not on the PATH; --dry-run prints the script instead");
  if (!result->errors.empty()) remark(trimmed(result->errors));
  if (!result->succeeded) throw InputError("sbatch refused the job");
  const std::string_view answer = trimmed(result->output);
  const std::string_view last_line = answer.substr(answer.rfind('\n') + 1);
  return std::string(last_line.substr(0, last_line.find(';')));
}

}  // namespace

int submit_command(const Problems& problems, const SubmitOptions& options) {
  const JobRequest request = std::move(read_requests(problems, options.run).at(0));
  require_usable(request.output, request.plan.job());
  const Script script = running_script(request, options);
  Script merge = common_script(merge_template, request);
  merge.set_variable("shards", std::to_string(options.shards.value_or(1)));
  if (options.dry_run) {
    fmt::print("{}", script.text());
    if (options.shards)
      remark("Once the array has ended, this script merges its shards:\n\n" + merge.text());
    return exit_status::done;
  }

  const std::string id = call_sbatch(script, options.sbatch_arguments);
  fmt::print("Submitted job {}\n", id);
  if (options.shards) {
    // The user's account and partition apply to the merge too; of repeated options the last holds.
    Words arguments = options.sbatch_arguments;
    std::erase_if(arguments, [](const std::string& word) { return word.starts_with("--array="); });
    arguments.insert(arguments.end(), {"--nodes=1", "--ntasks=1", "--dependency=afterany:" + id});
    fmt::print("Submitted job {}, which merges its shards\n", call_sbatch(merge, arguments));
  }
  fmt::print("The results go to {}\n", request.output.string());
  return exit_status::done;
}

}  // namespace fairgrid
