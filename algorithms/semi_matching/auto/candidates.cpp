#include "algorithms/semi_matching/auto/candidates.hpp"

namespace fairgrid::semi_matching {
namespace {

constexpr int jobs_in_block = 512;

/// The job of each edge in a block. Writing a fixed stride, and letting the next job overwrite
/// the surplus, spares a mispredicted branch for each job.
void label_edges(const Instance& instance, int first_job, int end_job, std::vector<int>& job_of) {
  constexpr int stride = 16;
  const int* first_edge = instance.first_edge.data();
  const int base = first_edge[first_job];
  job_of.resize(std::max<std::size_t>(job_of.size(), first_edge[end_job] - base + stride));
  for (int job = first_job; job < end_job; ++job) {
    int* label = &job_of[first_edge[job] - base];
    const int* end = &job_of[first_edge[job + 1] - base];
    do {
      label = std::fill_n(label, stride, job);
    } while (label < end);
  }
}

}  // namespace

Candidates::Candidates(const Instance& instance, const MachineGroups& ranking, Stop stop)
    : first(instance.machines + 1), jobs(instance.edges.size() + padding) {
  LargeArray<int> next(instance.machines, 0);
  for (const int machine : instance.edges) ++next[machine];
  int listed = 0;
  for (int rank = 0; rank < instance.machines; ++rank) {
    first[rank] = listed;
    listed += std::exchange(next[ranking.machine_at[rank]], listed);
  }
  first[instance.machines] = listed;
  std::fill_n(&jobs[listed], padding, 0);

  std::vector<int> job_of;
  for (int job = 0; job < instance.jobs() && !stop.requested(); job += jobs_in_block) {
    const int end_job = std::min(instance.jobs(), job + jobs_in_block);
    label_edges(instance, job, end_job, job_of);
    const int* machines = instance.edges.data() + instance.first_edge[job];
    const int count = instance.first_edge[end_job] - instance.first_edge[job];
    for (int edge = 0; edge < count; ++edge) jobs[next[machines[edge]]++] = job_of[edge];
  }
}

}  // namespace fairgrid::semi_matching
