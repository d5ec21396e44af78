#include "engine/slurm/batch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/system/subprocess.hpp"
#include "io/text/escape.hpp"
#include "io/text/letters.hpp"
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
  std::vector<std::string> lines_;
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

}  // namespace

std::string running_script(const JobRequest& request, const BatchOptions& options) {
  Script script = common_script(options.shards ? array_template : job_template, request);
  script.set_variable("job", std::filesystem::absolute(options.job_file));
  script.set("run_options=", fmt::format("({})", fmt::join(options.run_options, " ")));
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
  return script.text();
}

std::string merging_script(const JobRequest& request, int shards) {
  Script script = common_script(merge_template, request);
  script.set_variable("shards", std::to_string(shards));
  return script.text();
}

Submission call_sbatch(const std::string& script, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"sbatch", "--parsable"});
  const auto result = run_tool(std::move(arguments), script);
  if (!result) throw InputError("sbatch is not on the PATH; --dry-run prints the script instead");
  const std::string_view answer = trimmed(result->output);
  const std::string_view last_line = answer.substr(answer.rfind('\n') + 1);
  return {result->succeeded, std::string(last_line.substr(0, last_line.find(';'))),
          std::string(trimmed(result->errors))};
}

}  // namespace fairgrid
