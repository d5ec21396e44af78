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
  /// Its values are seconds, and its ticks get units.
  bool is_time = false;
  /// If positive, the scale is even up to about here and logarithmic beyond, so that it holds 0.
  double linear_below = 0;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

inline ChartAxis time_axis(std::string label) {
  return {.label = std::move(label), .logarithmic = true, .is_time = true};
}

/// A finished chart, ready to be drawn.
struct Chart {
  /// `dots` come with a diagonal, on which the two axes are equal. For `ranks`, each series is one
  /// point, and the best comes first. Only a series with a `band` gets one.
  enum class Shape { steps, lines, bands, dots, boxes, ranks };

  struct Series {
    std::string label;
    /// From 0. An algorithm has the same colour in every chart.
    std::size_t colour = 0;
    Points points;
    /// For `bands`, the lower and upper edge at each point.
    Points band;
    /// For `lines`: a level to hold the others against, with no points marked on it.
    bool is_level = false;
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
  /// For `ranks`, with the first and last rank of each group that lies within it.
  double critical_difference = 0;
  Points cliques;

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
