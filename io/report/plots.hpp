#pragma once

#include "io/report/dataset.hpp"

namespace fairgrid {

struct Plot {
  /// The stem of its files.
  std::string name;
  std::string title;
  std::string caption;
  /// gnuplot commands that read the variable `data`, and choose no terminal.
  std::string commands;
  std::string data;
};

struct DrawnPlot {
  Plot plot;
  std::string svg;
};

/// Every plot that the results have something for. `scatter` is two labels, or empty for the two
/// algorithms nearest the best.
std::vector<Plot> make_plots(const Dataset& data, const std::vector<std::string>& scatter);

enum class PlotFormat { svg, pdf };

/// The image's bytes; nothing if gnuplot is not installed.
std::optional<std::string> draw(const Plot& plot, PlotFormat format);

/// A script that draws NAME.pdf from NAME.dat.
std::string plot_script(const Plot& plot);

}  // namespace fairgrid
