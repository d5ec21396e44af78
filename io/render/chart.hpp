#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

namespace fairgrid {

using Points = std::vector<std::pair<double, double>>;

struct ChartAxis {
  std::string label;
  bool logarithmic = false;
  double low = INFINITY;
  double high = -INFINITY;
  /// Empty to let the drawing choose.
  std::vector<double> ticks;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

/// A finished chart, ready to be drawn.
struct Chart {
  /// `dots` come with a diagonal, on which the two axes are equal.
  enum class Shape { steps, lines, dots, boxes };

  struct Series {
    std::string label;
    /// From 0. An algorithm has the same colour in every chart.
    std::size_t colour = 0;
    Points points;
  };
  struct Box {
    std::string label;
    /// The 5th, 25th, 50th, 75th and 95th.
    std::array<double, 5> percentiles{};
  };

  /// The stem of its files.
  std::string name;
  std::string title;
  std::string caption;
  Shape shape = Shape::lines;
  ChartAxis x;
  ChartAxis y;
  std::vector<Series> series;
  std::vector<Box> boxes;

  /// Widens the axes to hold the series. One with no points is left out.
  void add(Series added) {
    for (const auto& [across, up] : added.points) {
      x.include(across);
      y.include(up);
    }
    if (!added.points.empty()) series.push_back(std::move(added));
  }
};

}  // namespace fairgrid
