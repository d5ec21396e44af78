#include "algorithms/identical/auto/forced_bins.hpp"

#include "algorithms/identical/auto/free_jobs.hpp"

namespace fairgrid::identical {

ForcedBins::ForcedBins(std::span<const Size> sizes, Size capacity) : bin_of(sizes.size()) {
  const auto jobs = static_cast<int>(std::ranges::find(sizes, 0) - sizes.begin());
  std::fill_n(bin_of.begin(), jobs, no_machine);
  FreeJobs free(jobs);
  const auto last_other_before = [&](int end, int job) {
    const int last = free.last_before(end);
    return last == job ? free.last_before(job) : last;
  };
  for (int job = 0, fitting = jobs; job < jobs; job = free.first_from(job + 1)) {
    const Size room = capacity - sizes[job];
    while (fitting > 0 && sizes[fitting - 1] <= room) --fitting;
    int partner = free.first_from(fitting);
    if (partner == job) partner = free.first_from(job + 1);
    if (partner < jobs) {
      const int smallest = last_other_before(jobs, job);
      const int next = last_other_before(smallest, job);
      if (sizes[partner] < room && next >= 0 && sizes[smallest] + sizes[next] <= room) continue;
      free.take(partner);
      bin_of[partner] = bins;
    }
    free.take(job);
    bin_of[job] = bins++;
  }
  for (int job = 0; job < jobs; ++job) {
    if (bin_of[job] == no_machine) kernel.push_back(sizes[job]);
  }
}

Solution ForcedBins::expand(SolutionView kernel_solution) const {
  Solution expanded = bin_of;
  for (auto next = kernel_solution.begin(); int& bin : expanded) {
    if (bin == no_machine) bin = bins + *next++;
  }
  return expanded;
}

}  // namespace fairgrid::identical
