#pragma once

#include <numeric>
#include <vector>

namespace fairgrid::identical {

/// The jobs without a machine. Taken ones are skipped along links that shorten with use.
class FreeJobs {
 public:
  explicit FreeJobs(int jobs) : after_(jobs + 1), before_(jobs + 1) {
    std::iota(after_.begin(), after_.end(), 0);
    std::iota(before_.begin(), before_.end(), 0);
  }

  /// The number of jobs, if there is none.
  int first_from(int job) { return follow(after_, job); }
  /// -1, if there is none.
  int last_before(int job) { return follow(before_, job) - 1; }

  void take(int job) {
    after_[job] = job + 1;
    before_[job + 1] = job;
  }

 private:
  static int follow(std::vector<int>& links, int at) {
    while (links[at] != at) at = links[at] = links[links[at]];
    return at;
  }

  std::vector<int> after_;
  std::vector<int> before_;
};

}  // namespace fairgrid::identical
