// What a node of the pair search knows: which jobs must share a machine, which must not, and cuts.
#pragma once

#include <array>

#include "algorithms/identical/auto/stock.hpp"

namespace fairgrid::identical {

/// A subset-row cut. Of three bundles, at most one machine holds two or more.
using Triple = std::array<int, 3>;

/// A bundle is one job, or several that share a machine. Kinds of bundle start as the stock's
/// kinds, and each merge adds one.
struct Bundles {
  explicit Bundles(const Stock& jobs);

  /// Joins one bundle of each kind, and returns the new kind.
  int merge(int one, int other);
  /// No machine may hold bundles of both kinds, nor later ones that contain them.
  void separate(int one, int other);
  /// Each of the three kinds must have one bundle.
  void add_cut(Triple three);
  /// Later cuts move up.
  void remove_cut(int cut);

  /// Whether the bundles are there, and may share a machine.
  [[nodiscard]] bool allow(const Pattern& pattern) const;
  /// The cuts of whose three bundles the pattern holds two or more, in order.
  [[nodiscard]] std::vector<int> cuts_of(const Pattern& pattern) const;

  struct Kind {
    /// The kind of each of its jobs.
    Pattern jobs;
    std::vector<int> rivals;
    /// A cut stands once for each of its bundles that this one contains.
    std::vector<int> cuts;
  };

  /// Not in order of size.
  Stock stock;
  std::vector<Kind> kinds;
  int cuts = 0;
};

}  // namespace fairgrid::identical
