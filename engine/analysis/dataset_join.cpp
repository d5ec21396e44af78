// Several results files as one job. Each has been judged under its own limits.
#include <fmt/format.h>

#include <unordered_map>

#include "engine/analysis/dataset.hpp"

namespace fairgrid {
namespace {

/// Where a run of a part goes.
struct JoinedSlot {
  std::size_t entry = 0;
  std::size_t repeat = 0;
};

bool is_same_program(const Entry& one, const Entry& other) {
  const auto is_kept = [&](const ProgramPart& part) {
    const auto namesake = std::ranges::find(other.program, part.name, &ProgramPart::name);
    return part.role != ProgramPart::Role::running || namesake == other.program.end() ||
           namesake->value == part.value;
  };
  return entry_hash(one) == entry_hash(other) && std::ranges::all_of(one.program, is_kept);
}

class JobJoiner {
 public:
  explicit JobJoiner(Job first) : job_(std::move(first)) {
    job_.entries.clear();
    job_.best_known.clear();
  }

  /// By the part's slot.
  std::vector<JoinedSlot> add(const Job& part, const std::string& name) {
    if (part.problem != job_.problem || part.sense_name() != job_.sense_name()) {
      throw InputError(fmt::format("{} holds another problem: {} ({}), and not {} ({})", name,
                                   part.problem, part.sense_name(), job_.problem,
                                   job_.sense_name()));
    }
    add_columns(part);
    if (part.limits.time_limit().value_or(INFINITY) > job_.limits.time_limit().value_or(INFINITY))
      job_.limits = part.limits;
    if (!part.has_check()) job_.own = part.own;
    job_.tolerance = std::max(job_.tolerance, part.tolerance);
    job_.best_known.insert(job_.best_known.end(), part.best_known.begin(), part.best_known.end());
    std::vector<JoinedSlot> slots;
    const Plan plan(part);
    for (const Plan::Slot& slot : plan.slots()) {
      const std::size_t entry = place_of(part.entries[slot.entry], name);
      std::vector<Key>& repeats = repeats_[entry];
      if (std::ranges::count(repeats, slot.hash) == 0) repeats.push_back(slot.hash);
      const std::size_t repeat = std::ranges::find(repeats, slot.hash) - repeats.begin();
      slots.push_back({entry, repeat});
    }
    return slots;
  }

  Job finish() && {
    const std::vector<std::string> labels = job_.labels();
    for (std::size_t place = 0; Entry & entry : job_.entries) {
      if (std::ranges::count(labels, entry.label) > 1) entry.label += " (" + sources_[place] + ')';
      entry.repeats = static_cast<int>(repeats_[place++].size());
    }
    // The first job's tables may name a label that is now two.
    if (labels != job_.labels()) job_.tables.clear();
    return std::move(job_);
  }

 private:
  void add_columns(const Job& part) {
    for (const GridColumn& column : part.grid) {
      if (std::ranges::count(job_.grid, column.name, &GridColumn::name) == 0)
        job_.grid.push_back(column);
    }
    for (const Metric& metric : part.metrics) {
      if (std::ranges::count(job_.metrics, metric.name, &Metric::name) == 0)
        job_.metrics.push_back(metric);
    }
  }

  std::size_t place_of(const Entry& entry, const std::string& source) {
    for (std::size_t place = 0; place < job_.entries.size(); ++place) {
      const Entry& known = job_.entries[place];
      if (known.label == entry.label && is_same_program(known, entry)) return place;
    }
    job_.entries.push_back(entry);
    sources_.push_back(source);
    repeats_.emplace_back();
    return job_.entries.size() - 1;
  }

  Job job_;
  /// For each entry.
  std::vector<std::string> sources_;
  std::vector<std::vector<Key>> repeats_;
};

/// By an instance's key, what it is known by in any job. A file's key depends on its job's seed.
std::unordered_map<Key, Key> identities_of(const Job& job) {
  const Plan plan(job);
  std::unordered_map<Key, Key> identities;
  plan.for_each_task([&](Task task) {
    if (task.slot > 0) return;
    const auto& file = plan.file(task.cell);
    const Key key = plan.instance_key(task);
    identities.emplace(key, file ? file->content + task.replicate : key);
  });
  return identities;
}

}  // namespace

void Dataset::copy_run(const Dataset& part, std::size_t from, std::size_t to) {
  statuses_[to] = part.statuses_[from];
  is_disproved_[to] = part.is_disproved_[from];
  conclusions_[to] = part.conclusions_[from];
  for (const auto& [name, number] : part.column_numbers_)
    columns_[column_numbers_.at(name)][to] = part.columns_[number][from];
  const std::span<const TracePoint> points = part.trace(from);
  traces_.resize(statuses_.size());
  traces_[to] = {points_.size(), points_.size() + points.size()};
  points_.insert(points_.end(), points.begin(), points.end());
}

Dataset Dataset::joined(std::span<const Dataset> parts, const std::vector<std::string>& names) {
  JobJoiner joiner(parts[0].job());
  std::vector<std::vector<JoinedSlot>> slots;
  for (const Dataset& part : parts) slots.push_back(joiner.add(part.job(), names[slots.size()]));
  Dataset all(std::move(joiner).finish());
  std::unordered_map<Key, std::size_t> places;
  std::set<Key> planned;
  for (std::size_t number = 0; const Dataset& part : parts) {
    const std::unordered_map<Key, Key> identities = identities_of(part.job());
    for (const auto& [key, identity] : identities) planned.insert(identity);
    const auto first_cell = static_cast<std::uint32_t>(all.cells_.size());
    all.cells_.insert(all.cells_.end(), part.cells_.begin(), part.cells_.end());
    for (std::size_t instance = 0; instance < part.instances(); ++instance) {
      const auto identity = identities.find(part.key(instance));
      const auto [place, is_new] = places.emplace(
          identity == identities.end() ? part.key(instance) : identity->second, all.instances());
      if (is_new) all.instances_.emplace_back(part.instances_[instance]).cell += first_cell;
      all.make_room();
      const auto& own_cell = part.cells_[part.cell(instance)];
      all.cells_[all.cell(place->second)].insert(own_cell.begin(), own_cell.end());
      for (std::size_t from = part.runs(instance).first;
           const auto [entry, repeat] : slots[number]) {
        const std::size_t to = all.runs(place->second, entry).first + repeat;
        if (part.status(from) && !all.status(to)) all.copy_run(part, from, to);
        ++from;
      }
    }
    for (std::size_t entry = 0; entry < part.remarks_.size(); ++entry) {
      const std::set<std::string>& versions = part.remarks_[entry].versions;
      all.remarks_[slots[number][part.first_slots_[entry]].entry].versions.insert(versions.begin(),
                                                                                  versions.end());
    }
    ++number;
  }
  all.planned_instances_ = std::ssize(planned);
  all.strike_disproved_bounds();
  all.strike_disputed_verdicts();
  return all;
}

}  // namespace fairgrid
