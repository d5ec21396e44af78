// Looks for prices that refute a case, or at least narrow it. Where they do neither, it splits the
// case on one job.
#include "algorithms/proof/better_solution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/names.hpp"
#include "algorithms/proof/pricing.hpp"

namespace fairgrid::proof {
namespace {

/// These keep a proof within the checker's own limits: it takes about a microsecond a partial set.
constexpr std::int64_t most_checked_states = 200'000'000;
constexpr std::size_t most_proof_bytes = 50 << 20;
/// Of a job and a group of twins. The checker needs about 200 bytes for each.
constexpr std::size_t most_checked_pairs = 10'000'000;
/// For the cases that wait on the stack.
constexpr std::int64_t most_held_pairs = 200'000'000;
/// With more jobs that all differ, column generation takes too many pivots.
constexpr std::size_t most_jobs_for_patterns = 40;

/// The prices behind the bound "total size over machines".
Prices sizes_as_prices(const OpenCase& open) {
  Prices prices(open.jobs(), INT64_MAX);
  for (const Twins& group : open.groups()) {
    for (const int job : group.jobs) {
      const Amount gain = std::min(group.column->gain[job], group.need);
      prices[job] = std::min(
          prices[job], group.column->work[job] > 0 && gain == 0 ? group.column->work[job] : -gain);
    }
  }
  return prices;
}

class Refutation {
 public:
  Refutation(const BetterSolution& wanted, Stop stop) : stop_(stop) {
    cases_.push_back({OpenCase(wanted)});
    suits_volume_ =
        wanted.columns.size() > 1 &&
        std::ranges::all_of(wanted.machines, [](const auto& machine) { return machine.need == 0; });
  }

  std::string run() {
    while (!cases_.empty()) {
      Waiting next = std::move(cases_.back());
      cases_.pop_back();
      if (!next.open.is_impossible()) advance(next.open, next.hints);
      if (stop_.requested() || states_ > most_checked_states || steps_.size() > most_proof_bytes ||
          std::ssize(cases_) * next.open.pairs() > most_held_pairs)
        throw GaveUp();
    }
    return R"({"steps": [)" + steps_ + "]}";
  }

 private:
  struct Waiting {
    OpenCase open;
    Hints hints;
  };

  void write(const std::string& step) { steps_ += (steps_.empty() ? "\n" : ",\n") + step; }

  void write_prices(const OpenCase& open, const Appraisal& appraisal) {
    Prices free;
    for (const int job : open.free_jobs()) free.push_back(appraisal.prices[job]);
    write(fmt::format(R"({{"prices": [{}]}})", join(free, ",")));
    states_ += appraisal.states;
  }

  Pricing price(const OpenCase& open, Hints& hints) const {
    const bool by_volume = suits_volume_ && open.free_jobs().size() > most_jobs_for_patterns;
    if (steps_.empty() || open.free_jobs().empty()) {
      if (const auto plain = appraise_plainly(open, sizes_as_prices(open))) return {*plain};
    }
    return by_volume ? price_by_volume(open, hints, stop_) : price_by_patterns(open, hints, stop_);
  }

  void advance(const OpenCase& open, Hints& hints) {
    Pricing pricing = price(open, hints);
    if (pricing.best.refutes()) return write_prices(open, pricing.best);
    if (open.free_jobs().empty())
      throw InvalidAnswer("the search for a proof found a better solution");
    OpenCase narrower = open.narrowed(std::move(pricing.best.affordable));
    // A step that rules out less than a twentieth of the pairs is not worth its check.
    if (narrower.is_impossible() || 20 * narrower.pairs() < 19 * open.pairs()) {
      write_prices(open, pricing.best);
      cases_.push_back({std::move(narrower), std::move(hints)});
      return;
    }
    const auto [job, group] = pair_to_split(open, pricing.shares);
    write(fmt::format(R"({{"split": [{}, {}]}})", job, open.groups()[group].machines[0]));
    cases_.push_back({open.without(job, group), hints});
    cases_.push_back({open.with(job, group), std::move(hints)});
  }

  /// A large job that the fractional solution is unsure of changes both cases most. Among twins
  /// it is unsure even of a job that it gives to the group whole.
  static std::pair<int, int> pair_to_split(const OpenCase& open,
                                           const std::vector<std::vector<double>>& shares) {
    std::pair<int, int> chosen;
    double highest = -1;
    for (int index = 0; const Twins& group : open.groups()) {
      for (const int job : group.jobs) {
        const double share = std::clamp(shares[index][job], 0.0, 1.0);
        const double doubt = group.machines.size() > 1 ? share : std::min(share, 1 - share);
        const auto size =
            static_cast<double>(1 + std::max(group.column->work[job], group.column->gain[job]));
        if (const double merit = size * (doubt + 1e-3 * share); merit > highest)
          std::tie(highest, chosen) = std::pair(merit, std::pair(job, index));
      }
      ++index;
    }
    return chosen;
  }

  Stop stop_;
  bool suits_volume_ = false;
  /// The one to refute next is the last, as in the checker.
  std::vector<Waiting> cases_;
  std::string steps_;
  std::int64_t states_ = 0;
};

}  // namespace

std::optional<int> BetterSolution::column_for(Column column) {
  // Equal machines mostly stand together, and OpenCase finds the others.
  if (columns.empty() || columns.back() != column) {
    if ((columns.size() + 1) * column.work.size() > most_checked_pairs) return std::nullopt;
    columns.push_back(std::move(column));
  }
  return static_cast<int>(columns.size()) - 1;
}

std::optional<std::string> refute(const BetterSolution& wanted, Stop stop) {
  std::set<std::tuple<int, Amount, Amount>> groups;
  for (const auto& [column, room, need] : wanted.machines) groups.emplace(column, room, need);
  if (groups.size() * wanted.columns[0].work.size() > most_checked_pairs) return std::nullopt;
  try {
    return Refutation(wanted, stop).run();
  } catch (const GaveUp&) {
    return std::nullopt;
  }
}

}  // namespace fairgrid::proof
