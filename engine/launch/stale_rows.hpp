#pragma once

#include <filesystem>
#include <map>

#include "io/job/plan.hpp"

namespace fairgrid {

/// The rows of an output that another program made, or that the plan's limits could have changed.
class StaleRows {
 public:
  /// Holds the rows against the plan as it is. An empty `selected` stands for every run.
  StaleRows(const std::filesystem::path& output, const Plan& plan,
            const std::vector<bool>& selected);

  /// Holds them against their stored job, with its programs as they are on disk now.
  static StaleRows of_stored_job(const std::filesystem::path& output, const Job& job,
                                 const std::vector<bool>& selected = {});

  [[nodiscard]] bool has(std::int64_t run_index) const {
    return !stale_.empty() && stale_[run_index];
  }
  /// "20 rows are stale: 20 of mine, since mine.py has changed. ..."; empty if none is.
  [[nodiscard]] std::string text() const;

 private:
  /// Each cause, with the count of rows for each label.
  using Causes = std::map<std::string, std::map<std::string, std::int64_t>>;

  Causes causes_;
  std::vector<bool> stale_;
  bool has_new_check_ = false;
  bool has_new_reading_ = false;
};

}  // namespace fairgrid
