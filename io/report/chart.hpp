#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "io/text/escape.hpp"

namespace fairgrid {

using Points = std::vector<std::pair<double, double>>;

struct PlotAxis {
  std::string label;
  bool logarithmic = false;
  double low = INFINITY;
  double high = -INFINITY;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }

  [[nodiscard]] std::string commands(char name) const {
    const double top = high > low ? high : logarithmic ? 2 * low : low + 1;
    return fmt::format("set {0}label {1}\nset {0}range [{2:.9g}:{3:.9g}]\nset format {0} '%g'\n{4}",
                       name, gnuplot_string(label), low, top,
                       logarithmic ? fmt::format("set logscale {}\n", name) : "");
  }
};

/// Curves over one pair of axes.
struct Chart {
  PlotAxis x;
  PlotAxis y;
  std::string data;
  std::vector<std::string> curves;

  void add(const std::string& label, std::size_t style, const Points& points,
           std::string_view with) {
    if (points.empty()) return;
    data += "# " + one_line(label) + '\n';
    for (const auto& [across, up] : points) {
      data += fmt::format("{:.9g} {:.9g}\n", across, up);
      x.include(across);
      y.include(up);
    }
    data += "\n\n";
    curves.push_back(fmt::format("data index {} with {} linetype {} title {}", curves.size(), with,
                                 style + 1, gnuplot_string(label)));
  }

  [[nodiscard]] std::string commands() const {
    return fmt::format("{}{}plot {}\n", x.commands('x'), y.commands('y'),
                       fmt::join(curves, ", \\\n     "));
  }
};

}  // namespace fairgrid
