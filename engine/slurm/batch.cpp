#include "engine/slurm/batch.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "embedded_files.hpp"
#include "io/system/subprocess.hpp"
#include "io/text/escape.hpp"
#include "io/text/letters.hpp"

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
    const auto line = find(start);
    if (line == lines_.end()) throw std::logic_error("a Slurm template has no line " + start);
    *line = start + rest;
  }
  /// An option that the template lacks goes before its others.
  void set_option(const std::string& name, const std::string& value) {
    const std::string start = "#SBATCH --" + name + '=';
    if (find(start) == lines_.end()) lines_.insert(find("#SBATCH"), start);
    set(start, value);
  }
  void set_variable(const std::string& name, const std::string& value) {
    set(name + '=', shell_word(value));
  }

  [[nodiscard]] std::string text() const { return fmt::format("{}\n", join(lines_, "\n")); }

 private:
  std::vector<std::string>::iterator find(const std::string& start) {
    return std::ranges::find_if(lines_,
                                [&](const std::string& line) { return line.starts_with(start); });
  }

  std::vector<std::string> lines_;
};

Script common_script(const char* text, const JobRequest& request, const BatchOptions& options) {
  Script script(text);
  // Slurm reads these lines with quoting rules of its own, so the name keeps only plain letters.
  std::string name = request.plan.job().name;
  std::ranges::replace_if(
      name, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '-'; }, '_');
  script.set_option("job-name", name);
  script.set_variable("fairgrid", std::filesystem::read_symlink("/proc/self/exe"));
  script.set_variable("output", absolute(request.output));
  script.set_variable("job", std::filesystem::absolute(options.job_file));
  if (options.shards) script.set_variable("shards", std::to_string(*options.shards));
  // A restricted --export would not pass the variable on.
  if (const char* site = std::getenv("FAIRGRID_SITE"); site != nullptr && *site != '\0')
    script.set_variable("site", std::filesystem::absolute(site));
  return script;
}

}  // namespace

std::string running_script(const JobRequest& request, const BatchOptions& options,
                           const Allocation& allocation) {
  Script script = common_script(options.shards ? array_template : job_template, request, options);
  std::vector<std::string> words = options.slice_options;
  words.insert(words.end(), options.run_options.begin(), options.run_options.end());
  script.set("run_options=", fmt::format("({})", join(words, " ")));
  if (options.requeues) script.set_variable("most_requeues", std::to_string(*options.requeues));
  if (options.launcher) script.set_variable("launcher", *options.launcher);
  if (options.mpi) script.set_variable("plugin", *options.mpi);
  for (const auto& [name, value] : allocation.options) script.set_option(name, value);
  return script.text();
}

std::string merging_script(const JobRequest& request, const BatchOptions& options) {
  Script script = common_script(merge_template, request, options);
  script.set("run_options=", fmt::format("({})", join(options.slice_options, " ")));
  return script.text();
}

std::vector<std::string> merging_arguments(const BatchOptions& options, const std::string& array) {
  std::vector<std::string> words = options.passed_on.without(
      {"array", "cpus-per-task", "distribution", "nodefile", "nodelist", "nodes", "ntasks",
       "ntasks-per-core", "ntasks-per-gpu", "ntasks-per-node", "ntasks-per-socket", "signal",
       "tasks-per-node", "quiet", "wait"});
  // Of repeated options the last holds.
  words.insert(words.end(), {"--nodes=1", "--ntasks=1", "--dependency=afterany:" + array});
  return words;
}

void leave_surrounding_job() {
  if (slurm_job_id().empty()) return;
  std::vector<std::string> names;
  for (char** each = environ; *each != nullptr; ++each) {
    const std::string_view variable = *each;
    for (const char* start :
         {"PMI_", "PMIX_NAMESPACE", "PMIX_RANK", "PMIX_SERVER_", "SLURM_ARRAY_", "SLURM_CPU_BIND",
          "SLURM_CPUS_PER_TASK", "SLURM_DISTRIBUTION", "SLURM_MEM_PER_", "SLURM_MPI_TYPE=none",
          "SLURM_NPROCS", "SLURM_NTASKS", "SLURM_PMI", "SLURM_PTY_", "SLURM_RESTART_COUNT",
          "SLURM_STEP", "SLURM_TRES_PER_TASK"}) {
      if (variable.starts_with(start)) names.emplace_back(variable.substr(0, variable.find('=')));
    }
  }
  for (const std::string& name : names) ::unsetenv(name.c_str());
}

Submission call_sbatch(const std::string& script, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"sbatch", "--parsable"});
  const auto result = run_tool(std::move(arguments), script);
  if (!result) throw InputError("sbatch is not on the PATH; --dry-run prints the script instead");
  const std::string_view answer = trimmed(result->output);
  const std::string_view last_line = answer.substr(answer.rfind('\n') + 1);
  const std::string id(last_line.substr(0, last_line.find(';')));
  return {result->exit_status, id.find_first_not_of("0123456789") == std::string::npos ? id : "",
          std::string(trimmed(result->errors))};
}

}  // namespace fairgrid
