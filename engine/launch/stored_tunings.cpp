#include "engine/launch/stored_tunings.hpp"

#include <algorithm>

#include "io/job/tune/tuning.hpp"

namespace fairgrid {

void take_up_tunings(JobRequest& request, Again again) {
  if (request.plan.job().tunings.empty()) return;
  const std::optional<Job> stored = Inventory(request.output).job();
  if (!stored) return;
  Job job = request.plan.job();
  for (Tuning& tuning : job.tunings) {
    const Key hash = tuning_hash(job, tuning);
    for (const Tuning& earlier : stored->tunings) {
      const TuningState& state = earlier.state;
      if (state.hash != hash || earlier.entry.label != tuning.entry.label) continue;
      const bool is_stale = state.conditions != conditions_hash(job, tuning);
      if (state.has_winner() ? !(is_stale && again.stale)
                             : !is_stale && !(again.failed && state.is_finished))
        tuning.state = state;
    }
  }
  enter_winners(job);
  request.plan = Plan(std::move(job));
}

std::vector<std::size_t> tunings_to_do(const JobRequest& request) {
  const Plan& plan = request.plan;
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < plan.job().tunings.size(); ++place) {
    const Tuning& tuning = plan.job().tunings[place];
    for (std::int64_t run = 0; !tuning.state.is_finished && run < plan.runs(); ++run) {
      if (!request.selected[run] || plan.entry_of_run(run).label != tuning.entry.label) continue;
      places.push_back(place);
      break;
    }
  }
  return places;
}

}  // namespace fairgrid
