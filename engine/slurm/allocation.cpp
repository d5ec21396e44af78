#include "engine/slurm/allocation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "io/system/subprocess.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// As in the templates.
constexpr const char* default_time = "01:00:00";
constexpr long long longest_warning_seconds = 180;
/// Slurm looks at its clock this often, and warns at the last look before the moment.
constexpr double slurm_tick_seconds = 30;

/// A rank with its MPI library, its sandbox and its janitor.
constexpr double rank_bytes = 256 << 20;
/// The master's index, and its peak while it writes the results file.
constexpr double master_bytes_a_run = 32;
/// A command's memory is sampled, so it passes its limit a little before it is ended.
constexpr double overshoot = 1.1;

std::optional<std::string> from_environment(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? std::nullopt : std::optional<std::string>(text);
}

/// The whole numbers of a text, in order.
std::vector<std::int64_t> numbers_in(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return std::isdigit(letter) == 0; }, ' ');
  std::istringstream stream(text);
  std::vector<std::int64_t> numbers;
  for (std::int64_t number = 0; stream >> number;) numbers.push_back(number);
  return numbers;
}

/// Empty if Slurm is not here, or does not answer.
std::string ask_slurm(std::vector<std::string> command) {
  const auto answer = run_tool(std::move(command), "");
  return answer && answer->succeeded ? answer->output : "";
}

void ask_for_time(const Limits& limits, const BatchOptions& options, Allocation& allocation) {
  std::optional<std::string> time = options.passed_on.value("time");
  if (!time) time = options.time;
  if (!time) time = from_environment("SBATCH_TIMELIMIT");
  const std::optional<double> limit = slurm_seconds(time.value_or(default_time));
  const long long seconds = std::llround(std::ceil(limit.value_or(0)));
  const long long warning =
      limit ? std::clamp(seconds / 6, 1LL, longest_warning_seconds) : longest_warning_seconds;
  allocation.options.emplace_back(
      "time", fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60));
  allocation.options.emplace_back("signal", fmt::format("B:USR1@{}", warning));
  const std::optional<double> run_limit = limits.seconds ? limits.seconds : limits.cpu_seconds;
  if (!limit || !run_limit) return;

  // Slurm rounds the limit up to minutes.
  const double usable = 60 * std::ceil(*limit / 60) - warning - slurm_tick_seconds;
  const double needed = *run_limit + limits.grace_seconds();
  if (needed <= usable) return;
  allocation.warnings.push_back(fmt::format(
      "a run's time limit of {} does not fit the job's of {}, which may stop after {} to save. "
      "A run that takes longer starts anew at each requeue, and never ends. Raise --time to "
      "several times limits.time",
      duration_text(*run_limit), duration_text(*limit), duration_text(usable)));
}

/// Returns the CPUs of each task.
int ask_for_cores(const Limits& limits, const BatchOptions& options, Allocation& allocation) {
  const auto given = options.passed_on.value("cpus-per-task");
  if (!given) {
    if (limits.cores > 1)
      allocation.options.emplace_back("cpus-per-task", std::to_string(limits.cores));
    return limits.cores;
  }
  const int cpus = std::max(1, std::atoi(given->c_str()));
  if (cpus < limits.cores) {
    allocation.warnings.push_back(fmt::format(
        "--cpus-per-task={} is less than limits.cores = {}; leave it out", cpus, limits.cores));
  }
  return cpus;
}

/// A cluster that does not count memory gives each node one megabyte, and refuses to grant more.
bool counts_memory() {
  const std::vector<std::int64_t> megabytes =
      numbers_in(ask_slurm({"sinfo", "--all", "--exact", "--noheader", "--format=%m"}));
  return megabytes.empty() || std::ranges::max(megabytes) > 1;
}

void ask_for_memory(const Plan& plan, int cpus, const BatchOptions& options,
                    Allocation& allocation) {
  const std::optional<std::int64_t> limit = plan.job().limits.bytes;
  if (!limit) return;
  const double bytes = overshoot * static_cast<double>(*limit) + rank_bytes +
                       master_bytes_a_run * static_cast<double>(plan.runs());
  const std::string share = fmt::format("{}M", std::llround(std::ceil(bytes / cpus / 0x1p20)));
  for (const std::string name : {"mem", "mem-per-cpu", "mem-per-gpu"}) {
    const std::optional<std::string> given = options.passed_on.value(name);
    if (!given) continue;
    // Zero is all of a node. How many ranks share a node is Slurm's choice, so one is assumed.
    const bool has_unit = given->find_first_not_of("0123456789") != std::string::npos;
    if (name != "mem-per-gpu" && std::atol(given->c_str()) > 0 &&
        parse_byte_count(*given + (has_unit ? "" : "M")) * (name == "mem" ? 1 : cpus) < *limit) {
      allocation.warnings.push_back(
          fmt::format("--{}={} is less than limits.memory, which implies --mem-per-cpu={}", name,
                      *given, share));
    }
    return;
  }
  if (counts_memory()) allocation.options.emplace_back("mem-per-cpu", share);
}

void refuse_long_array(int shards, int tasks) {
  const std::string configuration = ask_slurm({"scontrol", "show", "config"});
  for (const std::string setting : {"MaxArraySize", "max_array_tasks"}) {
    const std::size_t at = configuration.find(setting);
    if (at == std::string::npos) continue;
    const std::vector<std::int64_t> numbers =
        numbers_in(configuration.substr(at, configuration.find('\n', at) - at));
    if (numbers.empty() || shards <= numbers[0]) continue;
    const std::int64_t most = numbers[0];
    const std::int64_t ranks = std::int64_t{shards} * tasks;
    throw InputError(fmt::format(
        "--array {} is past this cluster's {} of {}. Use {}", shards, setting, most,
        most == 0 ? fmt::format("one job with as many ranks: --ntasks {}", ranks)
                  : fmt::format("fewer shards with more ranks each: --array {} --ntasks {}", most,
                                (ranks + most - 1) / most)));
  }
}

/// The highest index in a list such as "0-15:4,20%2".
std::int64_t last_index(const std::string& indices) {
  std::int64_t last = 0;
  std::istringstream ranges(indices.substr(0, indices.find('%')));
  for (std::string range; std::getline(ranges, range, ',');) {
    for (const std::int64_t index : numbers_in(range.substr(0, range.find(':'))))
      last = std::max(last, index);
  }
  return last;
}

void ask_for_array(const BatchOptions& options, Allocation& allocation) {
  const std::optional<std::string> given = options.passed_on.value("array");
  if (!options.shards) {
    if (given || from_environment("SBATCH_ARRAY_INX")) {
      allocation.warnings.emplace_back(
          "every task of this array runs the whole job into one file, so only one can work at a "
          "time. To split the job, give fairgrid --array N, before the --");
    }
    return;
  }
  if (given && last_index(*given) >= *options.shards) {
    throw InputError(fmt::format("the array '{}' goes past the {} of --array, which count from 0",
                                 *given, count_text(*options.shards, "shard")));
  }
  if (!given) refuse_long_array(*options.shards, options.tasks.value_or(1));
  allocation.options.emplace_back("array",
                                  given.value_or(fmt::format("0-{}", *options.shards - 1)));
}

}  // namespace

std::vector<std::string> Allocation::words() const {
  std::vector<std::string> all;
  all.reserve(options.size());
  for (const auto& [name, value] : options) all.push_back(fmt::format("--{}={}", name, value));
  return all;
}

Allocation plan_allocation(const Plan& plan, const BatchOptions& options) {
  Allocation allocation;
  if (options.tasks) allocation.options.emplace_back("ntasks", std::to_string(*options.tasks));
  ask_for_array(options, allocation);
  ask_for_time(plan.job().limits, options, allocation);
  ask_for_memory(plan, ask_for_cores(plan.job().limits, options, allocation), options, allocation);
  return allocation;
}

}  // namespace fairgrid
