#pragma once

#include <map>
#include <span>

#include "io/results/results_file.hpp"

namespace fairgrid {

/// The clock's resolution, so that no ratio or logarithmic axis meets a zero.
inline constexpr double least_seconds = 1e-6;

/// The rows of /runs by column, with each instance's runs side by side as in the plan.
class Dataset {
 public:
  /// The runs of one entry on one instance.
  struct Runs {
    std::size_t first;
    std::size_t end;
  };

  explicit Dataset(const ResultsFile& file);
  /// The runs as they stood after this long. One that was still going becomes a timeout, with the
  /// figures of its trace.
  [[nodiscard]] Dataset as_of(double seconds) const;

  /// What `as_of` was given.
  [[nodiscard]] std::optional<double> moment() const { return moment_; }
  /// Its time limit is no later than the moment.
  [[nodiscard]] const Job& job() const { return job_; }
  /// Those with at least one row.
  [[nodiscard]] std::size_t instances() const { return instances_.size(); }
  [[nodiscard]] std::int64_t planned_instances() const { return planned_instances_; }
  [[nodiscard]] std::int64_t planned_runs() const {
    return planned_instances_ * first_slots_.back();
  }
  /// Throws InputError with the nearest label.
  [[nodiscard]] std::size_t entry_labelled(const std::string& label) const;

  [[nodiscard]] Runs runs(std::size_t instance, std::size_t entry) const {
    const std::size_t base = instance * first_slots_.back();
    return {base + first_slots_[entry], base + first_slots_[entry + 1]};
  }
  /// Nothing for a run that is not done.
  [[nodiscard]] std::optional<Status> status(std::size_t run) const { return statuses_[run]; }
  /// `objective`, `bound`, `optimal`, either time, or a metric; NaN where there is no value.
  [[nodiscard]] const std::vector<double>& column(const std::string& name) const {
    return columns_.at(name);
  }
  /// Empty for a run that kept none.
  [[nodiscard]] std::span<const TracePoint> trace(std::size_t run) const {
    return traces_.empty() ? std::span<const TracePoint>()
                           : std::span(points_).subspan(traces_[run].first,
                                                        traces_[run].end - traces_[run].first);
  }

  [[nodiscard]] Key key(std::size_t instance) const { return instances_[instance].key; }
  /// With no figures, if the job knows none.
  [[nodiscard]] const KnownValue& known(std::size_t instance) const;
  /// "n=10 m=2 class=1, replicate 3", or a file's path with its parameters.
  [[nodiscard]] std::string instance_text(std::size_t instance) const;
  /// A grid parameter, `source`, `replicate` or `instance`; "-" where an instance has none.
  [[nodiscard]] std::string key_text(std::size_t instance, const std::string& key) const;
  /// Neighbours with the same grid values and source have the same cell.
  [[nodiscard]] std::size_t cell(std::size_t instance) const { return instances_[instance].cell; }

 private:
  struct Instance {
    Key key;
    std::uint32_t cell;
    std::uint32_t replicate;
  };

  /// A stretch of `points_`.
  struct Stretch {
    std::size_t first = 0;
    std::size_t end = 0;
  };

  void read(TableReader& table, const std::unordered_map<Key, Stretch>& traces);
  void cut(std::size_t run, double seconds);
  void add_instance(const RunColumns& stored, const Chunk& chunk, std::size_t row);

  Job job_;
  std::int64_t planned_instances_;
  std::vector<std::size_t> first_slots_{0};
  std::vector<std::map<std::string, std::string>> cells_;
  std::vector<Instance> instances_;
  std::vector<std::optional<Status>> statuses_;
  std::map<std::string, std::vector<double>> columns_;
  std::vector<TracePoint> points_;
  /// By run, unless none has one.
  std::vector<Stretch> traces_;
  std::optional<double> moment_;
};

}  // namespace fairgrid
