#include "engine/analysis/changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "engine/analysis/statistics.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// One run's time varies by this much from noise alone.
constexpr double least_time_factor = 1.25;
constexpr double least_time_change = 0.005;

/// An algorithm's means over its repeats on one instance.
struct Showing {
  bool failed = false;
  bool timed_out = false;
  double objective = 0;
  double proven = 0;
  double seconds = 0;
  double checksum = missing;

  /// Any solution beats none, and no solution beats a failure.
  [[nodiscard]] int grade() const { return failed ? 0 : std::isnan(objective) ? 1 : 2; }
  [[nodiscard]] Change::Side side() const {
    return {failed ? std::nullopt : if_present(objective), seconds, failed};
  }
};

std::optional<Showing> showing_of(const Dataset& data, std::size_t instance, std::size_t entry) {
  Showing showing;
  const auto [first, end] = data.runs(instance, entry);
  for (std::size_t run = first; run < end; ++run) {
    if (!data.status(run)) return std::nullopt;
    showing.failed = showing.failed || is_failure(*data.status(run));
    showing.timed_out = showing.timed_out || data.status(run) == Status::timeout;
    showing.objective += data.column("objective")[run];
    showing.proven += data.column("optimal")[run];
    showing.seconds += data.column("cpu_seconds")[run];
  }
  for (double* sum : {&showing.objective, &showing.proven, &showing.seconds})
    *sum /= static_cast<double>(end - first);
  if (data.job().own && !data.job().own->generate.empty())
    showing.checksum = data.column(checksum_metric)[first];
  return showing;
}

class LabelComparer {
 public:
  LabelComparer(const std::string& label, Sense sense)
      : changes_{label}, sign_(sense == Sense::minimise ? 1 : -1) {}

  void add(const Showing& old, const Showing& now, const Dataset& data, std::size_t instance) {
    ++changes_.instances;
    const auto list = [&](std::vector<Change>& changes) {
      changes.push_back(
          {hex_text(data.key(instance)), data.instance_text(instance), old.side(), now.side()});
    };
    if (old.grade() != now.grade()) {
      list(now.grade() > old.grade() ? changes_.better : changes_.worse);
    } else if (now.grade() == 2) {
      old_objectives_.push_back(old.objective);
      new_objectives_.push_back(now.objective);
      if (!same_figure(old.objective, now.objective))
        list(sign_ * now.objective < sign_ * old.objective ? changes_.better : changes_.worse);
    }
    if (now.proven != old.proven)
      list(now.proven > old.proven ? changes_.proofs_gained : changes_.proofs_lost);
    // A failure's time, or that of two runs to the limit, says nothing of speed.
    if (old.failed || now.failed || (old.timed_out && now.timed_out)) return;
    const double ratio =
        std::max(now.seconds, least_seconds) / std::max(old.seconds, least_seconds);
    time_ratios_.push_back(ratio);
    if (std::abs(now.seconds - old.seconds) >= least_time_change &&
        std::max(ratio, 1 / ratio) >= least_time_factor)
      list(ratio < 1 ? changes_.faster : changes_.slower);
  }

  LabelChanges finish() && {
    changes_.p_value = wilcoxon(new_objectives_, old_objectives_).p_value;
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
  LabelChanges changes_;
  double sign_;
  std::vector<double> old_objectives_;
  std::vector<double> new_objectives_;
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
                        const std::optional<std::string>& label) {
  if (before.job().problem != after.job().problem || before.job().sense != after.job().sense) {
    throw InputError(fmt::format("the files hold different problems: {} and {}",
                                 before.job().problem, after.job().problem));
  }
  Changes changes;
  const InstancePairs pairs = pair_instances(before, after, changes.notes);
  for (const std::string& shared :
       label ? std::vector{*label} : shared_labels(before.job(), after.job(), changes.notes)) {
    const std::size_t old_entry = before.entry_labelled(shared);
    const std::size_t new_entry = after.entry_labelled(shared);
    LabelComparer comparer(shared, after.job().sense);
    std::int64_t unpaired = 0;
    for (const auto& [old_instance, new_instance] : pairs) {
      const auto old = showing_of(before, old_instance, old_entry);
      const auto now = showing_of(after, new_instance, new_entry);
      const bool is_pair = old && now && !(std::abs(old->checksum - now->checksum) > 0);
      unpaired += is_pair ? 0 : 1;
      if (is_pair) comparer.add(*old, *now, after, new_instance);
    }
    if (unpaired > 0) {
      changes.notes.push_back(
          fmt::format("Left out {} for {}: not run in both files, or generated differently.",
                      count_text(unpaired, "instance"), shared));
    }
    if (unpaired < std::ssize(pairs)) changes.labels.push_back(std::move(comparer).finish());
  }
  if (changes.labels.empty())
    throw InputError("no label has run on the same instance in both files");
  if (before.job().limits != after.job().limits)
    changes.notes.emplace_back("The two jobs have different limits.");
  return changes;
}

}  // namespace fairgrid
