// Predicts a setting's score from those of similar settings: a Gaussian process that learns how
// much each parameter matters, and how noisy a run is.
//
// C. E. Rasmussen and C. K. I. Williams, "Gaussian Processes for Machine Learning", MIT Press,
//   2006, chapters 2 and 5.
#pragma once

#include "io/job/tune/space.hpp"

namespace fairgrid {

class Surrogate {
 public:
  struct Observation {
    std::vector<double> places;
    /// The mean over so many runs. Lower is better.
    double score = 0;
    int runs = 1;
  };
  struct Belief {
    double mean = 0;
    double deviation = 0;
  };

  explicit Surrogate(const std::vector<Dimension>& dimensions);

  /// Goes on from what it has learnt. Takes cubic time in their number.
  void fit(std::vector<Observation> observations);
  /// For a setting that has not run: its mean less so many deviations. Where that cannot be below
  /// `to_beat`, it may return any value that is not.
  [[nodiscard]] double hope_for(const std::vector<double>& places, double deviations,
                                double to_beat = INFINITY) const;
  /// About an observed setting, with what is peculiar to it.
  [[nodiscard]] Belief belief_in(std::size_t observation) const;
  /// From 0 to 1, by the parameters that matter.
  [[nodiscard]] double likeness(const std::vector<double>& one,
                                const std::vector<double>& other) const;

 private:
  [[nodiscard]] double distance(std::size_t dimension, double one, double other) const;
  [[nodiscard]] double signal() const { return factors_[is_categorical_.size()]; }
  [[nodiscard]] double peculiarity() const { return factors_[is_categorical_.size() + 1]; }
  [[nodiscard]] double noise_of(std::size_t observation) const;
  void solve();
  [[nodiscard]] std::vector<double> gradient() const;

  std::vector<bool> is_categorical_;
  /// What is learnt: a weight for each dimension, then the variances of the signal, of a setting's
  /// own deviation from it, and of one run.
  std::vector<double> logarithms_;
  std::vector<double> priors_;
  std::vector<double> factors_;

  std::vector<Observation> observations_;
  double centre_ = 0;
  double spread_ = 1;
  /// Square matrices, row after row: the likenesses, and the covariance's inverse.
  std::vector<double> likenesses_;
  std::vector<double> inverse_;
  std::vector<double> coefficients_;
};

}  // namespace fairgrid
