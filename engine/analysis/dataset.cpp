#include "engine/analysis/dataset.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "algorithms/core/names.hpp"
#include "io/job/file_pattern.hpp"
#include "io/job/program.hpp"
#include "io/job/selection.hpp"
#include "io/text/letters.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

std::string parameter_text(const Chunk& chunk, const Field& field, std::size_t row) {
  if (field.kind == Field::Kind::text) {
    const std::string text = chunk.text(field, row);
    return text.empty() ? "-" : text;
  }
  const double number = chunk.real(field, row);
  if (field.kind == Field::Kind::real) return std::isnan(number) ? "-" : to_text(number);
  return number == no_parameter ? "-" : std::to_string(chunk.integer(field, row));
}

}  // namespace

Dataset::Dataset(Job job) : job_(std::move(job)), order_(job_), remarks_(job_.entries.size()) {
  for (const Entry& entry : job_.entries)
    first_slots_.push_back(first_slots_.back() + entry.repeats);
  std::ranges::sort(job_.best_known, {}, &KnownValue::instance);
  for (const char* name : {"objective", "bound", "optimal", "cpu_seconds", "wall_seconds"})
    column_numbers_.emplace(name, column_numbers_.size());
  for (const Metric& metric : job_.metrics)
    column_numbers_.emplace(metric.name, column_numbers_.size());
  // A job's own metric of this name comes first.
  column_numbers_.emplace("peak_memory_bytes", column_numbers_.size());
  columns_.resize(column_numbers_.size());
}

Dataset::Dataset(const ResultsFile& file) : Dataset(file.job()) {
  planned_instances_ = Plan(job_).instances();
  std::unordered_map<Key, Stretch> traces;
  file.for_each_trace_point([&](Key run, const TracePoint& point) {
    traces.try_emplace(run, Stretch{points_.size(), points_.size()}).first->second.end++;
    points_.push_back(point);
  });
  file.read_runs([&](TableReader& table) { read(table, traces, file.origins()); });
  count_verdicts_as_proofs();
  strike_disproved_bounds();
  strike_disputed_verdicts();
  drop_late_answers();
}

void Dataset::make_room() {
  const std::size_t runs = instances_.size() * first_slots_.back();
  statuses_.resize(runs);
  is_disproved_.resize(runs);
  conclusions_.resize(runs);
  if (!points_.empty()) traces_.resize(runs);
  for (std::vector<double>& values : columns_) values.resize(runs, missing);
}

std::vector<std::size_t> Dataset::instances_where(const std::vector<Filter>& filters) const {
  std::vector<std::size_t> passing(instances());
  std::iota(passing.begin(), passing.end(), 0);
  for (const Filter& filter : filters) {
    if (is_entry_parameter(job_, filter.key)) continue;
    std::erase_if(passing, [&](std::size_t instance) {
      const std::string text = key_text(instance, filter.key);
      return std::ranges::none_of(
          filter.values, [&](const std::string& value) { return matches_pattern(value, text); });
    });
  }
  return passing;
}

Dataset Dataset::where(const std::vector<Filter>& filters) const {
  Dataset part = *this;
  if (filters.empty()) return part;
  const std::vector<std::size_t> passing = instances_where(filters);
  const auto keep = [&](auto& items, std::size_t each) {
    if (items.empty()) return;
    for (std::size_t place = 0; place < passing.size() * each; ++place)
      items[place] = items[passing[place / each] * each + place % each];
    items.resize(passing.size() * each);
  };
  keep(part.instances_, 1);
  keep(part.statuses_, first_slots_.back());
  keep(part.is_disproved_, first_slots_.back());
  keep(part.conclusions_, first_slots_.back());
  keep(part.traces_, first_slots_.back());
  for (std::vector<double>& values : part.columns_) keep(values, first_slots_.back());
  part.disproofs_.clear();
  part.disputes_.clear();
  for (std::size_t place = 0; place < passing.size(); ++place) {
    const auto dispute =
        std::ranges::lower_bound(disputes_, passing[place], {}, &Dispute::instance);
    if (dispute != disputes_.end() && dispute->instance == passing[place])
      part.disputes_.emplace_back(*dispute).instance = place;
  }
  part.planned_instances_ = std::ssize(passing);
  return part;
}

std::size_t Dataset::entry_of(std::size_t run) const {
  return std::ranges::upper_bound(first_slots_, run % first_slots_.back()) - first_slots_.begin() -
         1;
}

std::vector<std::size_t> Dataset::entries_labelled(const std::vector<std::string>& labels) const {
  std::vector<std::size_t> entries(labels.empty() ? job_.entries.size() : 0);
  std::iota(entries.begin(), entries.end(), 0);
  const std::vector<std::string> known = job_.labels();
  for (const std::string& pattern : labels) {
    for (const std::string& label : names_matching(pattern, known, "label")) {
      const std::size_t entry = entry_labelled(label);
      if (label == pattern || std::ranges::count(entries, entry) == 0) entries.push_back(entry);
    }
  }
  return entries;
}

RunFigures Dataset::figures(std::size_t run) const {
  return {*statuses_[run],
          columns_[objectives][run],
          columns_[bounds][run],
          columns_[proofs][run] != 0,
          columns_[wall_seconds][run],
          columns_[cpu_seconds][run],
          is_disproved_[run]};
}

std::optional<Standing> Dataset::standing(std::size_t instance, std::size_t entry) const {
  Standing standing;
  for (auto [run, end] = runs(instance, entry); run < end; ++run) {
    if (!statuses_[run]) return std::nullopt;
    standing.add(figures(run));
  }
  return standing;
}

void Dataset::add_instance(const RunColumns& stored, const Chunk& chunk, std::size_t row) {
  const auto unchanged = [&](const Field& field) { return chunk.same_as_row_before(field, row); };
  if (!unchanged(stored.source) || !std::ranges::all_of(stored.grid, unchanged)) {
    auto& cell = cells_.emplace_back();
    cell["source"] = chunk.text(stored.source, row);
    for (const Field& field : stored.grid) cell[field.name] = parameter_text(chunk, field, row);
  }
  instances_.push_back({chunk.key(stored.instance, row),
                        static_cast<std::uint32_t>(cells_.size() - 1),
                        static_cast<std::uint32_t>(chunk.integer(stored.replicate, row))});
}

void Dataset::read_remarks(const RunColumns& stored, const Chunk& chunk, std::size_t row,
                           std::size_t run, const std::vector<Origin>& origins) {
  const Entry& entry = job_.entries[entry_of(run)];
  if (!entry.has_own_process()) return;
  Remarks& remarks = remarks_[entry_of(run)];
  std::string unmatched;
  for (const Field& field : stored.metrics) {
    const auto number = column_numbers_.find(field.name);
    if (number == column_numbers_.end()) continue;
    double& value = columns_[number->second][run];
    const std::string text = field.kind == Field::Kind::text ? chunk.text(field, row) : "";
    if (field.name == unmatched_metric) unmatched = text;
    // One word among a metric's numbers makes its whole column text.
    char* end = nullptr;
    if (const double read = std::strtod(text.c_str(), &end); !text.empty() && *end == '\0')
      value = read;
    if (!text.empty() || !std::isnan(value)) remarks.metrics.insert(field.name);
  }
  for (const LinePattern& pattern : entry.output.patterns) {
    if (!is_failure(*statuses_[run]) &&
        std::ranges::count(parts_between(unmatched, ','), pattern.name) == 0)
      remarks.patterns.insert(pattern.name);
  }
  const std::int64_t origin = stored.origin ? chunk.integer(*stored.origin, row) : no_origin;
  if (origin < 0 || origin >= std::ssize(origins) || entry.version.empty()) return;
  if (const auto version = part_value(origins[origin].program, version_part))
    remarks.versions.emplace(*version);
}

void Dataset::read(TableReader& table, const std::unordered_map<Key, Stretch>& traces,
                   const std::vector<Origin>& origins) {
  const RunColumns stored(table.layout());
  const bool has_commands = job_.starts_processes();
  const bool has_memory = has_commands && stored.peak_memory_bytes;
  std::vector<std::pair<Field, std::vector<double>*>> numbers;
  for (const auto& [name, number] : column_numbers_) {
    if (number == fixed_columns + job_.metrics.size() && !has_memory) continue;
    if (const Field& field = table.layout().at(name); field.kind != Field::Kind::text)
      numbers.emplace_back(field, &columns_[number]).second->reserve(table.rows());
  }
  Conclusion conclusion = Conclusion::none;
  std::unordered_map<std::string, std::size_t> entry_of;
  for (const Entry& entry : job_.entries) entry_of.emplace(entry.label, entry_of.size());

  auto entry = entry_of.end();
  std::optional<Status> status;
  for (std::size_t index = 0; index < table.rows(); ++index) {
    const auto [chunk, row] = table.seek(index);
    if (instances_.empty() || instances_.back().key != chunk.key(stored.instance, row)) {
      add_instance(stored, chunk, row);
      make_room();
    }
    if (!chunk.same_as_row_before(stored.algorithm, row))
      entry = entry_of.find(chunk.text(stored.algorithm, row));
    if (!chunk.same_as_row_before(stored.status, row))
      status = status_named(chunk.text(stored.status, row));
    const std::int64_t repeat = chunk.integer(stored.repeat, row);
    if (entry == entry_of.end() || !status || repeat < 0 ||
        repeat >= job_.entries[entry->second].repeats) {
      throw hdf5::Error("a row has a label, repeat or status that its job does not");
    }
    const std::size_t run = runs(instances_.size() - 1, entry->second).first + repeat;
    statuses_[run] = status;
    const auto own = traces.empty() ? traces.end() : traces.find(chunk.key(stored.run, row));
    if (own != traces.end()) traces_[run] = own->second;
    for (auto& [field, values] : numbers) (*values)[run] = chunk.real(field, row);
    if (stored.verdict && !chunk.same_as_row_before(*stored.verdict, row))
      conclusion = conclusion_named(chunk.text(*stored.verdict, row)).value_or(Conclusion::none);
    conclusions_[run] = conclusion;
    if (has_commands) read_remarks(stored, chunk, row, run, origins);
  }
}

std::size_t Dataset::entry_labelled(const std::string& label) const {
  const auto entry = std::ranges::find(job_.entries, label, &Entry::label);
  if (entry == job_.entries.end()) throw InputError(unknown_name("label", label, job_.labels()));
  return entry - job_.entries.begin();
}

const KnownValue& Dataset::known(std::size_t instance) const {
  static const KnownValue nothing;
  const auto found =
      std::ranges::lower_bound(job_.best_known, key(instance), {}, &KnownValue::instance);
  return found != job_.best_known.end() && found->instance == key(instance) ? *found : nothing;
}

std::string Dataset::instance_text(std::size_t instance) const {
  std::string grid;
  for (const GridColumn& column : job_.grid) {
    if (const std::string value = key_text(instance, column.name); value != "-")
      grid += (grid.empty() ? "" : " ") + column.name + '=' + value;
  }
  const std::string source = key_text(instance, "source");
  if (source != "generated") return grid.empty() ? source : source + " (" + grid + ')';
  return grid + (grid.empty() ? "" : ", ") + "replicate " + key_text(instance, "replicate");
}

std::string Dataset::key_text(std::size_t instance, const std::string& key) const {
  if (key == "instance") return hex_text(instances_[instance].key);
  if (key == "replicate") return std::to_string(instances_[instance].replicate);
  const auto& cell = cells_[instances_[instance].cell];
  return cell.contains(key) ? cell.at(key) : "-";
}

}  // namespace fairgrid
