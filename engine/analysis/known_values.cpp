#include "engine/analysis/known_values.hpp"

#include <fmt/format.h>

#include "engine/analysis/figures.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

class KnownValueReview {
 public:
  explicit KnownValueReview(const Dataset& data)
      : data_(data), sign_(data.job().sense == Sense::minimise ? 1 : -1) {}

  KnownValueNews run() {
    const std::vector<ReportTable::Column> columns{
        {"", "objective"}, {"", "bound"}, {"", "known objective"}, {"", "known bound"}};
    news_.advances = {
        "New best values and newly closed instances", {"instance", "news", "algorithm"}, columns};
    news_.contradictions = {
        "Rows that contradict the best known values", {"instance", "fault", "algorithm"}, columns};
    std::int64_t unlisted = 0;
    for (std::size_t instance = 0; instance < data_.instances(); ++instance) {
      const KnownValue& known = data_.known(instance);
      unlisted += known.objective || known.bound ? 0 : 1;
      if (known.objective || known.bound) review(instance, known);
    }
    news_.advances.notes = {
        "An instance was closed before only if its known bound meets its known objective."};
    if (unlisted > 0)
      news_.advances.notes.push_back(
          fmt::format("Left out {} with no known value.", count_text(unlisted, "instance")));
    return std::move(news_);
  }

 private:
  struct Holder {
    double value = missing;
    std::string label;
  };

  /// Whether the first is on the better side of the second by more than rounding. NaN never is.
  [[nodiscard]] bool beats(double one, double other, double rounding) const {
    const bool whole = one == std::floor(one) && other == std::floor(other);
    return sign_ * (other - one) >
           rounding + std::max(whole ? 0 : 1e-9, data_.job().tolerance) * std::abs(other);
  }

  [[nodiscard]] bool meets(double bound, double objective, double rounding) const {
    return !std::isnan(bound) && !std::isnan(objective) && !beats(bound, objective, rounding);
  }

  [[nodiscard]] ReportTable::Row row_of(std::size_t instance, const char* what,
                                        const std::string& label, double objective,
                                        double bound) const {
    const KnownValue& known = data_.known(instance);
    return {{data_.instance_text(instance), what, label},
            {exact_figure(if_present(objective)), exact_figure(if_present(bound)),
             exact_figure(known.objective), exact_figure(known.bound)}};
  }

  void review(std::size_t instance, const KnownValue& known) {
    Holder best;
    Holder tightest;
    for (std::size_t entry = 0; entry < data_.job().entries.size(); ++entry) {
      const std::string& label = data_.job().entries[entry].label;
      for (auto [run, end] = data_.runs(instance, entry); run < end; ++run) {
        const double objective = data_.column("objective")[run];
        const double bound = data_.column("bound")[run];
        const bool too_good = beats(objective, known.bound.value_or(missing), known.bound_rounding);
        if (too_good || beats(known.objective.value_or(missing), bound, known.objective_rounding)) {
          news_.contradictions.rows.push_back(
              row_of(instance, too_good ? "beats the known bound" : "rules out the known solution",
                     label, objective, bound));
          continue;
        }
        if (!std::isnan(objective) && !(sign_ * objective >= sign_ * best.value))
          best = {objective, label};
        if (!std::isnan(bound) && !(sign_ * bound <= sign_ * tightest.value))
          tightest = {bound, label};
      }
    }
    note_advance(instance, known, best, tightest);
  }

  void note_advance(std::size_t instance, const KnownValue& known, const Holder& best,
                    const Holder& tightest) {
    const double old_objective = known.objective.value_or(missing);
    const double old_bound = known.bound.value_or(missing);
    const bool improved = known.objective
                              ? beats(best.value, old_objective, known.objective_rounding)
                              : !std::isnan(best.value);
    const bool bound_meets = meets(tightest.value, best.value, 0) ||
                             meets(tightest.value, old_objective, known.objective_rounding);
    const bool closed =
        !meets(old_bound, old_objective, known.objective_rounding + known.bound_rounding) &&
        (bound_meets || meets(old_bound, best.value, known.bound_rounding));
    if (!improved && !closed) return;
    news_.new_best += improved ? 1 : 0;
    news_.newly_closed += closed ? 1 : 0;
    const char* what = !closed ? "new best" : improved ? "new best, closed" : "closed";
    news_.advances.rows.push_back(row_of(instance, what,
                                         improved || !bound_meets ? best.label : tightest.label,
                                         best.value, tightest.value));
  }

  const Dataset& data_;
  double sign_;
  KnownValueNews news_;
};

}  // namespace

KnownValueNews hold_against_known(const Dataset& data) { return KnownValueReview(data).run(); }

}  // namespace fairgrid
