#include "engine/analysis/changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "engine/analysis/comparison.hpp"
#include "engine/analysis/regression.hpp"
#include "io/job/program.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// One run's time varies by this much from noise alone.
constexpr double least_time_factor = 1.25;
constexpr double least_time_change = 0.005;

/// An algorithm's repeats on one instance, in one of the files.
struct Version {
  Standing standing;
  double seconds = 0;
  double checksum = missing;
  Conclusion conclusion = Conclusion::none;
  std::vector<RunFigures> runs;

  [[nodiscard]] Change::Side side() const {
    const bool failed = standing.failed > 0;
    return {failed || standing.unanswered > 0 ? std::nullopt : if_present(standing.objective()),
            seconds, failed, std::string(conclusion_name(conclusion))};
  }
};

std::optional<Version> version_of(const Dataset& data, std::size_t instance, std::size_t entry) {
  const std::optional<Standing> standing = data.standing(instance, entry);
  if (!standing) return std::nullopt;
  Version version{*standing};
  const auto [first, end] = data.runs(instance, entry);
  for (std::size_t run = first; run < end; ++run) {
    version.seconds += charged_seconds(data, run) / standing->runs;
    version.runs.push_back(data.figures(run));
    if (is_conclusive(data.conclusion(run))) version.conclusion = data.conclusion(run);
  }
  if (data.job().own && !data.job().own->generate.empty())
    version.checksum = data.column(checksum_metric)[first];
  return version;
}

class LabelComparer {
 public:
  LabelComparer(const Entry& old, const Entry& now, const Limits& old_limits,
                std::optional<double> threshold)
      : changes_{now.label},
        old_limits_(old_limits),
        knows_its_limit_(old.mentions("{time_limit}")),
        is_same_program_(old.has_own_process() && entry_hash(old) == entry_hash(now) &&
                         program_text(old.program) == program_text(now.program)),
        check_(threshold) {}

  void add(const Version& old, const Version& now, const Dataset& data, std::size_t instance) {
    ++changes_.instances;
    const auto list = [&](std::vector<Change>& changes) {
      changes.push_back(
          {hex_text(data.key(instance)), data.instance_text(instance), old.side(), now.side()});
    };
    const RunOrder& order = data.order();
    const bool has_turned = is_conclusive(old.conclusion) && is_conclusive(now.conclusion) &&
                            old.conclusion != now.conclusion;
    if (has_turned) check_.add_changed_verdict();
    check_runs(old, now, order);
    const int sign =
        has_turned ? -1 : order.compare(now.standing, old.standing).at(Depth::objective);
    if (sign != 0) list(sign > 0 ? changes_.better : changes_.worse);
    costs_.add(sign, order.cost(now.side().objective.value_or(missing)),
               order.cost(old.side().objective.value_or(missing)));
    const double gained =
        now.standing.share(now.standing.proven) - old.standing.share(old.standing.proven);
    if (gained != 0) list(gained > 0 ? changes_.proofs_gained : changes_.proofs_lost);
    // A failure's time, or that of two runs to the limit, says nothing of speed.
    if (old.standing.failed + now.standing.failed > 0 ||
        (old.standing.timeouts > 0 && now.standing.timeouts > 0))
      return;
    const double ratio =
        std::max(now.seconds, least_seconds) / std::max(old.seconds, least_seconds);
    time_ratios_.push_back(ratio);
    if (std::abs(now.seconds - old.seconds) >= least_time_change &&
        std::max(ratio, 1 / ratio) >= least_time_factor)
      list(ratio < 1 ? changes_.faster : changes_.slower);
  }

  LabelChanges finish(std::size_t labels) && {
    changes_.regression = check_.finding(labels);
    changes_.p_value = wilcoxon(costs_.firsts, costs_.seconds).p_value;
    if (const auto mean = summarise("geomean", time_ratios_)) changes_.time_ratio = mean->value;
    // The largest change comes first, and a lost or gained solution before any other.
    const auto objective_change = [](const Change& change) {
      const auto& [old, now] = std::pair(change.before.objective, change.after.objective);
      return old && now ? std::abs(*now - *old) / std::max(std::abs(*old), std::abs(*now))
                        : INFINITY;
    };
    const auto time_change = [](const Change& change) {
      return std::abs(change.after.seconds - change.before.seconds);
    };
    for (auto* list : {&changes_.better, &changes_.worse})
      std::ranges::stable_sort(*list, std::greater{}, objective_change);
    for (auto* list : {&changes_.faster, &changes_.slower})
      std::ranges::stable_sort(*list, std::greater{}, time_change);
    return std::move(changes_);
  }

 private:
  /// Whether the old run's result may be the clock's doing.
  [[nodiscard]] bool is_noisy(const RunFigures& old) const {
    const std::optional<double> limit = old_limits_.time_limit();
    if (!limit) return false;
    if (old_limits_.counted(old.wall_seconds, old.cpu_seconds) > *limit / 2) return true;
    return old.status == Status::timeout ||
           (!old.optimal && (knows_its_limit_ || is_same_program_));
  }

  /// Noisy seeds are evidence each by itself.
  void check_runs(const Version& old, const Version& now, const RunOrder& order) {
    const bool has_noise =
        std::ranges::any_of(old.runs, [&](const RunFigures& run) { return is_noisy(run); });
    if (!has_noise || old.runs.size() != now.runs.size())
      return check_.add(order, old.standing, now.standing, has_noise);
    for (std::size_t run = 0; run < old.runs.size(); ++run)
      check_.add(order, Standing::of(old.runs[run]), Standing::of(now.runs[run]), true);
  }

  LabelChanges changes_;
  Limits old_limits_;
  bool knows_its_limit_;
  bool is_same_program_;
  RegressionCheck check_;
  CostPairs costs_;
  std::vector<double> time_ratios_;
};

using InstancePairs = std::vector<std::pair<std::size_t, std::size_t>>;

InstancePairs pair_instances(const Dataset& before, const Dataset& after,
                             std::vector<std::string>& notes) {
  std::unordered_map<Key, std::size_t> old_instance;
  for (std::size_t instance = 0; instance < before.instances(); ++instance)
    old_instance.emplace(before.key(instance), instance);
  InstancePairs pairs;
  for (std::size_t instance = 0; instance < after.instances(); ++instance) {
    if (const auto old = old_instance.find(after.key(instance)); old != old_instance.end())
      pairs.emplace_back(old->second, instance);
  }
  if (pairs.empty())
    throw InputError("the files share no instance: their grids, seeds, files or generators differ");
  for (const auto& [data, which] : {std::pair(&before, "old"), std::pair(&after, "new")}) {
    if (const auto alone = static_cast<std::int64_t>(data->instances() - pairs.size()); alone > 0)
      notes.push_back(fmt::format("Left out {} that only the {} file has.",
                                  count_text(alone, "instance"), which));
  }
  return pairs;
}

std::vector<std::string> shared_labels(const Job& before, const Job& after,
                                       std::vector<std::string>& notes) {
  std::vector<std::string> labels;
  for (const auto& [job, other, which] :
       {std::tuple(&before, &after, "old"), std::tuple(&after, &before, "new")}) {
    for (const std::string& label : job->labels()) {
      if (std::ranges::count(other->entries, label, &Entry::label) == 0) {
        notes.push_back(fmt::format("Left out {}, which only the {} file has.", label, which));
      } else if (job == &after) {
        labels.push_back(label);
      }
    }
  }
  return labels;
}

}  // namespace

Changes changes_between(const Dataset& before, const Dataset& after,
                        const std::optional<std::string>& label, std::optional<double> threshold) {
  if (before.job().problem != after.job().problem ||
      before.job().sense_name() != after.job().sense_name()) {
    throw InputError(fmt::format("the files hold different problems: {} and {}",
                                 before.job().problem, after.job().problem));
  }
  Changes changes;
  const InstancePairs pairs = pair_instances(before, after, changes.notes);
  const std::vector<std::string> labels =
      label ? std::vector{*label} : shared_labels(before.job(), after.job(), changes.notes);
  for (const std::string& shared : labels) {
    const std::size_t old_entry = before.entry_labelled(shared);
    const std::size_t new_entry = after.entry_labelled(shared);
    LabelComparer comparer(before.job().entries[old_entry], after.job().entries[new_entry],
                           before.job().limits, threshold);
    std::int64_t unpaired = 0;
    for (const auto& [old_instance, new_instance] : pairs) {
      const auto old = version_of(before, old_instance, old_entry);
      const auto now = version_of(after, new_instance, new_entry);
      const bool is_pair = old && now && !(std::abs(old->checksum - now->checksum) > 0);
      unpaired += is_pair ? 0 : 1;
      if (is_pair) comparer.add(*old, *now, after, new_instance);
    }
    if (unpaired > 0) {
      changes.notes.push_back(
          fmt::format("Left out {} for {}: not run in both files, or generated differently.",
                      count_text(unpaired, "instance"), shared));
    }
    if (unpaired < std::ssize(pairs))
      changes.labels.push_back(std::move(comparer).finish(labels.size()));
  }
  if (changes.labels.empty())
    throw InputError("no label has run on the same instance in both files");
  if (before.job().limits != after.job().limits)
    changes.notes.emplace_back("The two jobs have different limits.");
  return changes;
}

}  // namespace fairgrid
