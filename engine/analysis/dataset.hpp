#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "io/results/results_file.hpp"
#include "io/results/run_order.hpp"

namespace fairgrid {

/// The clock's resolution, so that no ratio or logarithmic axis meets a zero.
inline constexpr double least_seconds = 1e-6;

/// The rows of /runs by column, with each instance's runs side by side as in the plan. What came
/// late is gone from them, and so are disproved bounds, proofs and verdicts.
class Dataset {
 public:
  /// The runs of one entry on one instance.
  struct Runs {
    std::size_t first;
    std::size_t end;
  };

  struct Disproof {
    std::size_t run;
    double bound;
    /// The run whose solution the bound ruled out.
    std::size_t witness;
    double objective;
  };

  /// An instance whose verdicts disagree, with each other or with the tag `expected`.
  struct Dispute {
    std::size_t instance;
    /// The entries that have a solution or say yes, and those that deny one.
    std::set<std::size_t> ayes;
    std::set<std::size_t> noes;
    Conclusion expected;
    /// What a checked solution shows, or else what is expected. With none, no verdict counts.
    Conclusion truth;
  };

  explicit Dataset(const ResultsFile& file);

  /// The runs of several files as those of one job. A label stands for one algorithm wherever it
  /// names the same program, and otherwise gains its file's name. Of a run that several files
  /// have, the first counts. Throws InputError unless all are of one problem.
  static Dataset joined(std::span<const Dataset> parts, const std::vector<std::string>& names);
  /// Only the instances that pass.
  [[nodiscard]] Dataset where(const std::vector<Filter>& filters) const;
  [[nodiscard]] std::vector<std::size_t> instances_where(const std::vector<Filter>& filters) const;
  /// The runs as they stood after this long. One that was still going becomes a timeout, with the
  /// figures of its trace.
  [[nodiscard]] Dataset as_of(double seconds) const;

  /// What `as_of` was given.
  [[nodiscard]] std::optional<double> moment() const { return moment_; }
  /// Its time limit is no later than the moment.
  [[nodiscard]] const Job& job() const { return job_; }
  [[nodiscard]] const RunOrder& order() const { return order_; }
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
  /// Of all entries.
  [[nodiscard]] Runs runs(std::size_t instance) const {
    return {instance * first_slots_.back(), (instance + 1) * first_slots_.back()};
  }
  [[nodiscard]] std::size_t instance_of(std::size_t run) const { return run / first_slots_.back(); }
  [[nodiscard]] std::size_t entry_of(std::size_t run) const;
  /// The entries whose labels match these patterns; all, if there are none.
  [[nodiscard]] std::vector<std::size_t> entries_labelled(
      const std::vector<std::string>& labels) const;

  /// The run must be done.
  [[nodiscard]] RunFigures figures(std::size_t run) const;
  /// Nothing unless all its repeats are done.
  [[nodiscard]] std::optional<Standing> standing(std::size_t instance, std::size_t entry) const;
  [[nodiscard]] const std::vector<Disproof>& disproofs() const { return disproofs_; }
  [[nodiscard]] const std::vector<Dispute>& disputes() const { return disputes_; }
  /// Without any, it is a study of heuristics, which may well use all their time.
  [[nodiscard]] bool has_proofs() const { return std::ranges::count(columns_[proofs], 1) > 0; }
  [[nodiscard]] bool has_disproved_runs() const {
    return std::ranges::count(is_disproved_, true) > 0;
  }
  /// By entry, the runs whose last answer came after the allowance.
  [[nodiscard]] const std::map<std::size_t, std::int64_t>& late_runs() const { return late_runs_; }

  /// What the rows of a command tell beside their figures.
  struct Remarks {
    /// The metrics of which any row has a value, late or not.
    std::set<std::string> metrics;
    /// The patterns that any row has matched.
    std::set<std::string> patterns;
    std::set<std::string> versions;
  };
  [[nodiscard]] const Remarks& remarks(std::size_t entry) const { return remarks_[entry]; }

  /// None unless it counts.
  [[nodiscard]] Conclusion conclusion(std::size_t run) const { return conclusions_[run]; }
  /// The time that the job's limit counts.
  [[nodiscard]] const std::vector<double>& seconds() const {
    return columns_[job_.limits.cpu_seconds ? cpu_seconds : wall_seconds];
  }

  /// Nothing for a run that is not done.
  [[nodiscard]] std::optional<Status> status(std::size_t run) const { return statuses_[run]; }
  /// `objective`, `bound`, `optimal`, either time, or a metric; NaN where there is no value.
  [[nodiscard]] const std::vector<double>& column(const std::string& name) const {
    return columns_[column_numbers_.at(name)];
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

  explicit Dataset(Job job);

  void read(TableReader& table, const std::unordered_map<Key, Stretch>& traces,
            const std::vector<Origin>& origins);
  void read_remarks(const RunColumns& stored, const Chunk& chunk, std::size_t row, std::size_t run,
                    const std::vector<Origin>& origins);
  /// Gives each instance a place for each of its runs.
  void make_room();
  void copy_run(const Dataset& part, std::size_t from, std::size_t to);
  void strike_disproved_bounds();
  void count_verdicts_as_proofs();
  /// Whether the run says that a solution exists: yes, no or none.
  [[nodiscard]] Conclusion claim_of(std::size_t run) const;
  void strike_disputed_verdicts();
  void drop_late_answers();
  /// Sets the run's figures, and ends its trace at that moment.
  void cut(std::size_t run, const RunFigures& figures, double seconds);
  void drop_metrics(std::size_t run);
  void add_instance(const RunColumns& stored, const Chunk& chunk, std::size_t row);

  /// The first of `columns_`.
  enum FixedColumn { objectives, bounds, proofs, cpu_seconds, wall_seconds, fixed_columns };

  Job job_;
  RunOrder order_;
  std::int64_t planned_instances_ = 0;
  std::vector<std::size_t> first_slots_{0};
  std::vector<std::map<std::string, std::string>> cells_;
  std::vector<Instance> instances_;
  std::vector<std::optional<Status>> statuses_;
  std::vector<bool> is_disproved_;
  std::vector<Conclusion> conclusions_;
  std::vector<Disproof> disproofs_;
  std::vector<Dispute> disputes_;
  std::map<std::size_t, std::int64_t> late_runs_;
  std::vector<Remarks> remarks_;
  std::map<std::string, std::size_t> column_numbers_;
  std::vector<std::vector<double>> columns_;
  std::vector<TracePoint> points_;
  /// By run, unless none has one.
  std::vector<Stretch> traces_;
  std::optional<double> moment_;
};

}  // namespace fairgrid
