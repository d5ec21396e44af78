// What differs between two results files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace fairgrid {

/// One algorithm on one instance, by its means over the repeats.
struct Change {
  struct Side {
    std::optional<double> objective;
    double seconds = 0;
    bool failed = false;
    /// Empty if there is none.
    std::string verdict;
  };

  std::string key;
  std::string instance;
  Side before;
  Side after;
};

struct LabelChanges {
  std::string label;
  std::int64_t instances = 0;
  /// In each, the largest change comes first.
  std::vector<Change> better;
  std::vector<Change> worse;
  std::vector<Change> faster;
  std::vector<Change> slower;
  std::vector<Change> proofs_gained;
  std::vector<Change> proofs_lost;
  /// Of Wilcoxon's test on the objectives.
  double p_value = 1;
  /// The geometric mean of the new CPU times over the old.
  std::optional<double> time_ratio;
  /// What got worse by more than noise and the threshold; empty if nothing did.
  std::string regression;
};

struct Changes {
  std::vector<LabelChanges> labels;
  std::vector<std::string> notes;
};

/// Shows the first few of each list.
std::string changes_text(const Changes& changes);
std::string changes_json(const Changes& changes);

}  // namespace fairgrid
