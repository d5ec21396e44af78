#include "engine/provenance.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sched.h>

#include <fstream>
#include <map>
#include <set>

#include "build_info.hpp"
#include "engine/signals.hpp"
#include "io/job/plan.hpp"
#include "io/system/posix_file.hpp"
#include "io/table/amount.hpp"
#include "io/text/bytes.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

std::string cpu_model() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name"))
      return std::string(trimmed(line.erase(0, line.find(':') + 1)));
  }
  return "unknown";
}

}  // namespace

std::string version_text() { return fmt::format("{} (commit {})", build::version, build::commit); }

std::string describe_rank() {
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof cores, &cores);
  std::string bytes;
  put_counted(bytes, host_name());
  put_counted(bytes, cpu_model());
  put(bytes, cores);
  return bytes;
}

Launch describe_launch(const std::vector<std::string>& ranks) {
  struct Host {
    int ranks = 0;
    cpu_set_t cores{};
  };
  std::map<std::string_view, Host> hosts;
  std::set<std::string_view> models;
  for (const std::string& description : ranks) {
    ByteReader reader(description);
    Host& host = hosts[reader.counted_text()];
    models.insert(reader.counted_text());
    const auto cores = reader.take<cpu_set_t>();
    CPU_OR(&host.cores, &host.cores, &cores);
    ++host.ranks;
  }
  const char* slurm_job = std::getenv("SLURM_JOB_ID");
  Launch launch{.id = hex_text(hash_of(
                    fmt::format("{} {} {}", host_name(), ::getpid(), monotonic_nanoseconds()))),
                .version = build::version,
                .commit = build::commit,
                .compiler = build::compiler,
                .flags = build::flags,
                .cpu_model = fmt::format("{}", fmt::join(models, "; ")),
                .slurm_job = slurm_job == nullptr ? "" : slurm_job,
                .started = utc_now(),
                .ranks = std::ssize(ranks)};
  for (const auto& [name, host] : hosts) {
    const int cores = CPU_COUNT(&host.cores);
    if (cores > 0 && host.ranks > cores) launch.oversubscribed = 1;
  }
  return launch;
}

std::string utc_now() {
  return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)));
}

double seconds_since_utc(const std::string& date) {
  std::tm parts{};
  if (strptime(date.c_str(), "%Y-%m-%dT%H:%M:%SZ", &parts) == nullptr) return 0;
  return std::difftime(std::time(nullptr), timegm(&parts));
}

}  // namespace fairgrid
