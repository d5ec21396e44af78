#pragma once

#include "algorithms/identical/target.hpp"
#include "algorithms/search/turns.hpp"

namespace fairgrid::identical {

/// The instance's sizes run from largest to smallest, here and in every search that takes an
/// Incumbent. It starts as LPT.
class Incumbent {
 public:
  Incumbent(const Instance& instance, Target bound, Stop stop = {});

  /// Gives the jobs with no machine to the least loaded ones, and keeps the result if it is better.
  void offer(Solution machine_of);
  void tighten(Size bound) { scores_.tighten(sign_of(sense_) * bound); }
  /// No schedule meets this target.
  void refute(Target target) { tighten(target.eased_by(1).load); }
  void credit(const char* method) { scores_.credit(method); }
  /// See IncumbentOf::report_to.
  void report_to(const Run& run, std::function<Size(Size)> translate);

  /// See fairgrid::close_gap. `decide` takes a Target.
  void close_gap(const Budget& budget, auto decide) {
    fairgrid::close_gap(scores_, budget, [&](Size score) { return decide(target_of(score)); });
  }

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] Sense sense() const { return sense_; }
  [[nodiscard]] const Solution& solution() const { return scores_.solution(); }
  [[nodiscard]] Size value() const { return sign_of(sense_) * scores_.value(); }
  /// The hardest target that a schedule might meet.
  [[nodiscard]] Target bound() const { return target_of(scores_.bound()); }
  /// The easiest target that the incumbent misses.
  [[nodiscard]] Target next_target() const { return target_of(scores_.value() + 1); }
  [[nodiscard]] Size gap() const { return scores_.bound() - scores_.value(); }
  [[nodiscard]] Credits credits() const { return scores_.credits(); }
  [[nodiscard]] bool proven() const { return scores_.proven(); }

 private:
  [[nodiscard]] Target target_of(Size score) const { return {sense_, sign_of(sense_) * score}; }

  const Instance& instance_;
  Sense sense_;
  Stop stop_;
  IncumbentOf<Size, Sense::maximise> scores_;
};

}  // namespace fairgrid::identical
