#pragma once

#include <map>

#include "io/results/results_file.hpp"

namespace fairgrid {

/// The rows of /runs by column, with each instance's runs side by side as in the plan.
class Dataset {
 public:
  /// The runs of one entry on one instance.
  struct Runs {
    std::size_t first;
    std::size_t end;
  };

  explicit Dataset(const ResultsFile& file);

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

  void read(TableReader& table);
  void add_instance(const RunColumns& stored, const Chunk& chunk, std::size_t row);

  Job job_;
  std::int64_t planned_instances_;
  std::vector<std::size_t> first_slots_{0};
  std::vector<std::map<std::string, std::string>> cells_;
  std::vector<Instance> instances_;
  std::vector<std::optional<Status>> statuses_;
  std::map<std::string, std::vector<double>> columns_;
};

}  // namespace fairgrid
