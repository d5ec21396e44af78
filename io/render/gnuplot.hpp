#pragma once

#include <optional>

#include "io/render/chart.hpp"

namespace fairgrid {

enum class ImageFormat { svg, pdf };

struct DrawnChart {
  Chart chart;
  std::string svg;
};

/// The image's bytes; nothing if gnuplot is not installed.
std::optional<std::string> draw(const Chart& chart, ImageFormat format);

/// The chart's figures, as NAME.dat.
std::string chart_data(const Chart& chart);

/// A script that draws NAME.pdf from NAME.dat.
std::string chart_script(const Chart& chart);

}  // namespace fairgrid
