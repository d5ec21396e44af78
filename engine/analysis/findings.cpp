#include "engine/analysis/findings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/analysis/scores.hpp"
#include "io/render/times.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using Sentences = std::vector<std::string>;

/// Nothing short of all shows as 100%.
std::string percent_text(double percent) {
  if (percent >= 1000) return fmt::format("{:.0f}%", percent);
  return percent > 99.9 && percent < 100 ? "over 99.9%" : fmt::format("{:.3g}%", percent);
}

class Headline {
 public:
  Headline(const Dataset& data, const Contest& contest) : data_(data), contest_(contest) {}

  Sentences sentences() const {
    if (contest_.instances().empty())
      return {"No algorithm can be called best: there is no instance that all have run."};
    Sentences all = contest_.has_winner() ? lead() : Sentences{why_nobody_wins()};
    if (contest_.has_winner() && (!is_decision_ || all.empty())) all.push_back(winners_figures());
    for (std::size_t place = 0; place < std::min<std::size_t>(contest_.places().size(), 2); ++place)
      note_trouble(place, all);
    if (const std::int64_t left_out = data_.planned_instances() - std::ssize(contest_.instances());
        left_out > 0)
      all.push_back(fmt::format("Left out {} that not all algorithms have run yet.",
                                count_text(left_out, "instance")));
    return all;
  }

 private:
  /// All its runs on the contest's instances, as one.
  [[nodiscard]] Standing total(std::size_t place) const {
    Standing sum;
    for (const std::size_t instance : contest_.instances()) {
      for (auto [run, end] = data_.runs(instance, contest_.places()[place].entry); run < end; ++run)
        sum.add(data_.figures(run));
    }
    return sum;
  }

  [[nodiscard]] double mean_seconds(std::size_t place) const {
    double sum = 0;
    double count = 0;
    for (const std::size_t instance : contest_.instances()) {
      for (auto [run, end] = data_.runs(instance, contest_.places()[place].entry); run < end;
           ++run, ++count)
        sum += charged_seconds(data_, run);
    }
    return sum / count;
  }

  [[nodiscard]] std::string share_proven(std::size_t place) const {
    const Standing sum = total(place);
    return percent_text(100 * sum.share(sum.proven));
  }

  /// By the mean over the seeds.
  [[nodiscard]] double solved(std::size_t place) const {
    return 1.0 * total(place).proven / data_.job().entries[contest_.places()[place].entry].repeats;
  }

  [[nodiscard]] std::string solved_text(std::size_t place) const {
    return fmt::format("{:.6g} of {}", solved(place),
                       count_text(std::ssize(contest_.instances()), "instance"));
  }

  [[nodiscard]] std::string lead_in_time() const {
    const std::string means =
        fmt::format("{} against {}", time_text(mean_seconds(0)), time_text(mean_seconds(1)));
    if (mean_seconds(0) <= mean_seconds(1))
      return fmt::format("ranks higher by its time: {} on average.", means);
    return fmt::format("has the better mean rank by time. The mean time disagrees: {}.", means);
  }

  [[nodiscard]] std::string lead_in_verdicts() const {
    const std::string& first = contest_.label(0);
    if (contest_.duel_with(1).depth != Depth::objective) {
      return fmt::format("{} solves {}, against {:.6g} for {}, and {}", first, solved_text(0),
                         solved(1), contest_.label(1), lead_in_time());
    }
    std::size_t rival = 1;
    for (std::size_t place = 2; place < contest_.places().size(); ++place) {
      if (solved(place) > solved(rival)) rival = place;
    }
    return fmt::format("{} {}: {}, against {:.6g} for {}.", first,
                       solved(0) > solved(rival)
                           ? "solves the most"
                           : "has the best mean rank, though it does not solve the most",
                       solved_text(0), solved(rival), contest_.label(rival));
  }

  [[nodiscard]] std::string why_nobody_wins() const {
    if (is_decision_) {
      return contest_.has_solutions(0)
                 ? fmt::format(
                       "No algorithm can be called best: {} solves {}, {} solves {:.6g}, and "
                       "their times do not settle it.",
                       contest_.label(0), solved_text(0), contest_.label(1), solved(1))
                 : "No algorithm can be called best: none has a verdict that counts.";
    }
    if (!contest_.has_solutions(0))
      return "No algorithm can be called best: none has a solution that counts.";
    return fmt::format(
        "No algorithm can be called best: {} and {} are level by their solutions and proofs, and "
        "their times do not settle it.",
        contest_.label(0), contest_.label(1));
  }

  /// Means of gaps describe the lead, and only if they cover the same instances.
  [[nodiscard]] std::string lead_in_solutions() const {
    const Scores gaps = score(data_, {.metric = "gap", .algorithms = contest_.ranking()});
    std::string doubt;
    if (gaps.entries.size() > 1 && gaps.entries[0] == contest_.places()[0].entry &&
        gaps.entries[1] == contest_.places()[1].entry && !gaps.shared(0).empty()) {
      std::vector<double> means(gaps.entries.size());
      for (std::size_t column = 0; column < means.size(); ++column)
        means[column] = summarise("mean", gaps.shared(column))->value;
      const std::size_t least = std::ranges::min_element(means) - means.begin();
      if (least == 0 && means[0] < means[1] &&
          gaps.shared(0).size() == contest_.instances().size()) {
        return fmt::format("its mean gap to the best is {}, against {} for the runner-up, {}.",
                           percent_text(means[0]), percent_text(means[1]), contest_.label(1));
      }
      if (least > 0) {
        doubt = fmt::format(
            " The mean gap disagrees: on the {} where all have a solution it is {}, against {} for "
            "{}.",
            count_text(std::ssize(gaps.shared(0)), "instance"), percent_text(means[0]),
            percent_text(means[least]), data_.job().entries[gaps.entries[least]].label);
      }
    }
    return fmt::format("its mean rank is {:.3g}, against {:.3g} for the runner-up, {}.{}",
                       contest_.mean_rank(0), contest_.mean_rank(1), contest_.label(1), doubt);
  }

  [[nodiscard]] Sentences lead() const {
    if (contest_.places().size() < 2) return {};
    if (is_decision_) return {lead_in_verdicts(), how_surely()};
    const std::string& first = contest_.label(0);
    const Depth depth = contest_.duel_with(1).depth;
    if (depth == Depth::objective)
      return {fmt::format("{} finds the best solutions: {}", first, lead_in_solutions()),
              how_surely()};
    const std::string tie = fmt::format("{} and {} tie for the best solutions, and {}", first,
                                        contest_.label(1), first);
    if (depth == Depth::proof) {
      return {fmt::format("{} ranks higher by its proofs: it proves {} optimal, against {}.", tie,
                          share_proven(0), share_proven(1)),
              how_surely()};
    }
    return {tie + ' ' + lead_in_time(), how_surely()};
  }

  /// A lead is only as sure as it is against the closest rival.
  [[nodiscard]] std::string how_surely() const {
    std::size_t rival = 1;
    Duel duel = contest_.duel_with(rival);
    for (std::size_t place = 2;
         place < contest_.places().size() && contest_.corrected(duel.p_value()) < significance;
         ++place) {
      const Duel other = contest_.duel_with(place);
      if (other.p_value() > duel.p_value()) std::tie(rival, duel) = std::pair(place, other);
    }
    const double corrected = contest_.corrected(duel.p_value());
    const char* verdict = duel.wins <= duel.losses   ? "so its lead is not sure, and may be chance"
                          : corrected < 0.001        ? "which is very unlikely to be chance"
                          : corrected < significance ? "which is unlikely to be chance"
                          : duel.p_value() < significance
                              ? "which among so many algorithms may be chance"
                              : "which may be chance";
    const double p_value = sign_test(duel.wins, duel.losses);
    const bool is_timed = duel.depth == Depth::time;
    return fmt::format(
        "{} is {} than {} on {} of {} and {} on {}, {} (sign test, p {}).",
        rival == 1 ? "It" : "Where its lead is least sure, it",
        is_timed ? "faster or better" : "better", contest_.label(rival), count_text(duel.wins),
        count_text(std::ssize(contest_.instances()), "instance"),
        is_timed ? "slower or worse" : "worse", duel.losses == 0 ? "none" : count_text(duel.losses),
        verdict, p_value < 0.001 ? "< 0.001" : fmt::format("= {:.2g}", p_value));
  }

  [[nodiscard]] std::string winners_figures() const {
    const Standing sum = total(0);
    const std::string time = fmt::format("takes {} of CPU time a run.", time_text(mean_seconds(0)));
    if (is_decision_)
      return fmt::format("{} solves {}, and {}", contest_.label(0), solved_text(0), time);
    if (!data_.has_proofs()) return contest_.label(0) + ' ' + time;
    const int solutions = sum.answered();
    return fmt::format("{} proves {} of its solutions optimal, and {}", contest_.label(0),
                       sum.proven == 0           ? "none"
                       : sum.proven == solutions ? "all"
                                                 : percent_text(100.0 * sum.proven / solutions),
                       time);
  }

  void note_trouble(std::size_t place, Sentences& all) const {
    const Standing sum = total(place);
    if (sum.failed > 0) {
      all.push_back(fmt::format("{} failed or was disproved in {} of its {}.",
                                contest_.label(place), count_text(sum.failed),
                                count_text(sum.runs, "run")));
    }
    if (sum.unanswered > 0 && !is_decision_) {
      all.push_back(fmt::format("{} has no solution in time in {} of its {}.",
                                contest_.label(place), count_text(sum.unanswered),
                                count_text(sum.runs, "run")));
    }
  }

  const Dataset& data_;
  const Contest& contest_;
  bool is_decision_ = data_.job().is_decision;
};

}  // namespace

Sentences findings_of(const Dataset& data, const Contest& contest) {
  return Headline(data, contest).sentences();
}

}  // namespace fairgrid
