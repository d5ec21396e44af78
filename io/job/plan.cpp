#include "io/job/plan.hpp"

#include <fmt/format.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>

#include "io/text/units.hpp"

namespace fairgrid {
namespace {

Key combine(Key first, Key second) {
  const std::array words{first, second};
  return XXH3_64bits(words.data(), sizeof words);
}

/// Sorted by name, so that the order of declaration does not matter.
Key hash_settings(Key hash, const Settings& settings) {
  for (const auto& [name, value] : std::map(settings.begin(), settings.end())) {
    hash = combine(combine(hash, hash_of(name)), hash_of(to_text(value)));
  }
  return hash;
}

void refuse_above(double count, std::int64_t limit, std::string_view what) {
  if (count <= static_cast<double>(limit)) return;
  throw InputError(fmt::format("the grid is too large: it has more than the limit of {} {}",
                               count_text(limit), what));
}

void refuse_oversized(const Job& job) {
  double points = 0;
  double instances = 0;
  double slots = 0;
  for (const InstanceBlock& block : job.blocks) {
    const auto block_points = static_cast<double>(combinations(block.axes));
    points += block_points;
    instances += block_points * static_cast<double>(block.count);
  }
  for (const Entry& entry : job.entries) slots += entry.repeats;
  refuse_above(instances * slots, most_runs, "runs");
  refuse_above(points * static_cast<double>(job.entries.size()), most_combinations,
               "combinations of a grid point and an algorithm");
}

}  // namespace

Key hash_of(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

Key entry_hash(const Entry& entry) {
  Key hash = combine(hash_of(entry.algorithm), entry.revision);
  if (entry.has_own_process()) {
    for (const std::string& word : entry.command) hash = combine(hash, hash_of(word));
    for (const std::string& metric : entry.keyed_metrics.value_or(entry.metrics))
      hash = combine(hash_of(metric), hash);
    for (const auto& [name, value] : entry.environment) {
      hash = combine(combine(hash_of(name), hash), hash_of(value));
    }
  }
  // A winner may well equal another entry of its job.
  if (entry.tuned != Entry::Tuned::no)
    hash = combine(combine(hash, hash_of(entry.label)), static_cast<Key>(entry.tuned));
  if (entry.is_replacement) hash = combine(hash, hash_of("replacement"));
  return hash_settings(hash, entry.settings);
}

Plan::Plan(Job job) : job_(std::move(job)) {
  refuse_oversized(job_);
  for (std::uint32_t index = 0; index < job_.entries.size(); ++index) {
    const Entry& entry = job_.entries[index];
    const Key hash = entry_hash(entry);
    std::vector<std::string> tags;
    for (const GridColumn& column : job_.grid) {
      if (column.is_tag && entry.mentions('{' + column.name + '}')) tags.push_back(column.name);
    }
    std::ranges::sort(tags);
    for (std::uint32_t repeat = 0; std::cmp_less(repeat, entry.repeats); ++repeat) {
      const Key own =
          entry.seeds.empty() ? repeat : combine(hash_of("seed"), entry.seeds.at(repeat));
      slots_.push_back({index, repeat, combine(hash, own), tags});
    }
  }

  const Key root = combine(job_.seed, hash_of(job_.problem));
  std::unordered_map<Key, std::uint32_t> replicates_planned;
  for (std::uint32_t index = 0; index < job_.blocks.size(); ++index) {
    const InstanceBlock& block = job_.blocks[index];
    const auto count = static_cast<std::uint32_t>(block.count);
    for (std::uint32_t point = 0; point < combinations(block.axes); ++point) {
      const Key hash = block.file ? combine(root, block.file->content)
                                  : hash_settings(root, combination(block.axes, point));
      std::uint32_t& planned = replicates_planned[hash];
      if (planned >= count) continue;
      cells_.push_back({index, point, planned, count, instances_, hash});
      instances_ += count - planned;
      planned = count;
    }
  }
}

Settings Plan::parameters(std::uint32_t cell) const {
  Settings all = grid_values(cell);
  for (const auto& [name, value] : job_.blocks[cells_[cell].block].tags) all.set(name, value);
  return all;
}

Settings Plan::grid_values(std::uint32_t cell) const {
  return combination(job_.blocks[cells_[cell].block].axes, cells_[cell].point);
}

const std::optional<InstanceFile>& Plan::file(std::uint32_t cell) const {
  return job_.blocks[cells_[cell].block].file;
}

std::string_view Plan::source(std::uint32_t cell) const {
  return file(cell) ? std::string_view(file(cell)->source) : "generated";
}

const Entry& Plan::entry(Task task) const { return job_.entries[slots_[task.slot].entry]; }

std::int64_t Plan::instance_index(Task task) const {
  const Cell& cell = cells_[task.cell];
  return cell.first_instance + (task.replicate - cell.first_replicate);
}

std::int64_t Plan::run_index(Task task) const {
  return instance_index(task) * std::ssize(slots_) + task.slot;
}

std::uint64_t Plan::instance_seed(Task task) const {
  return combine(cells_[task.cell].hash, task.replicate);
}

Key Plan::instance_key(Task task) const {
  return combine(instance_seed(task), file(task.cell) ? 0 : job_.generator_revision);
}

Key Plan::run_key(Task task) const {
  Key key = combine(instance_key(task), slots_[task.slot].hash);
  for (const std::string& tag : slots_[task.slot].tags) {
    const Value* value = job_.blocks[cells_[task.cell].block].tags.find(tag);
    key = combine(key, hash_of(value == nullptr ? "" : to_text(*value)));
  }
  return key;
}

std::optional<std::int64_t> Plan::given_seed(Task task) const {
  const std::vector<std::int64_t>& seeds = entry(task).seeds;
  return seeds.empty() ? std::nullopt : std::optional(seeds[slots_[task.slot].repeat]);
}

Key Plan::fingerprint() const {
  Key sum = 0;
  for_each_task([&](Task task) { sum += run_key(task); });
  return sum;
}

std::string describe_instance(const Plan& plan, Task task) {
  if (plan.file(task.cell)) return plan.file(task.cell)->source;
  std::string text;
  for (const auto& [name, value] : plan.grid_values(task.cell))
    text += (text.empty() ? "" : " ") + name + '=' + to_text(value);
  return text + fmt::format("{}replicate {}", text.empty() ? "" : ", ", task.replicate);
}

std::string describe_run(const Plan& plan, Task task) {
  return plan.entry(task).label + " on " + describe_instance(plan, task);
}

}  // namespace fairgrid
