// Splits the items of two machines afresh. Items that must stay apart change sides together, as one
// flip. The sums of each half of the flips are listed, and matched as by Horowitz and Sahni. With
// too many flips for that, it takes a sample, and joins opposite ones of like size as differencing
// does.
#pragma once

#include "algorithms/balance/auto/schedule.hpp"

namespace fairgrid::balance {

class PairSplitter {
 public:
  PairSplitter(const Instance& instance, Schedule& schedule, Random& random);

  /// Seeks the least penalty, and then the closest loads, with lists of up to 2^`bits` sums. Says
  /// whether either has improved. With `sideways`, it also takes another split of equal penalty.
  bool split(int one, int other, const Penalties& penalties, int bits, bool sideways,
             Budget& budget);

 private:
  /// Its items are chained by `next_`. Its row of `gains_` is what the first machine gains by it.
  struct Flip {
    int first;
    int last;
    int row;
    int moves;
  };
  struct Sum {
    Size key;
    std::uint32_t flips;
    int moves;
  };
  struct Choice {
    double penalty;
    double distance;
    std::array<std::uint32_t, 2> flips;
  };

  void add_flip(int item);
  void draw_flips(int wanted);
  void join_opposites();
  void choose_key();
  void list_sums(int bits);
  [[nodiscard]] double key_penalty(Size gain) const;
  [[nodiscard]] double unevenness(Size gain) const;
  void try_sums(const Sum& left, const Sum& right, Choice& best);
  void match_sums(Choice& best);

  const Instance& instance_;
  const Model& model_;
  Schedule& schedule_;
  Random& random_;
  const Penalties* penalties_ = nullptr;
  int one_ = 0;
  int other_ = 0;
  std::int64_t work_ = 0;

  std::vector<int> pool_;
  std::vector<Flip> flips_;
  Amounts gains_;
  std::vector<int> next_;
  std::vector<std::int64_t> seen_in_;
  std::int64_t round_ = 0;

  /// A sum's key is its gain in one dimension, plus `count_step_` for each job that it gains.
  int dimension_ = work_dimension;
  Size count_step_ = 0;
  Size count_gain_ = 0;
  Size ideal_gain_ = 0;
  double even_gain_ = 0;
  std::array<std::vector<Flip>, 2> halves_;
  std::array<std::vector<Sum>, 2> sums_;
  std::vector<Sum> shifted_;
  std::vector<Sum> merged_;
  std::vector<Size> gain_;
  std::vector<Size> nothing_;
};

}  // namespace fairgrid::balance
