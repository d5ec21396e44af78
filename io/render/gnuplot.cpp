#include "io/render/gnuplot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/system/posix_file.hpp"
#include "io/system/subprocess.hpp"
#include "io/text/escape.hpp"

namespace fairgrid {
namespace {

// Okabe and Ito's colours, which survive colour blindness. Each has its own dashes and points too,
// for greyscale.
constexpr const char* common_style = R"(set encoding utf8
set linetype 1 linecolor rgb '#0072B2' linewidth 2 dashtype solid pointtype 7
set linetype 2 linecolor rgb '#D55E00' linewidth 2 dashtype (8,4) pointtype 5
set linetype 3 linecolor rgb '#009E73' linewidth 2 dashtype (2,3) pointtype 9
set linetype 4 linecolor rgb '#CC79A7' linewidth 2 dashtype (8,3,2,3) pointtype 13
set linetype 5 linecolor rgb '#E69F00' linewidth 2 dashtype (14,4) pointtype 11
set linetype 6 linecolor rgb '#56B4E9' linewidth 2 dashtype (4,3) pointtype 6
set linetype 7 linecolor rgb '#000000' linewidth 2 dashtype (8,3,2,3,2,3) pointtype 4
set linetype 8 linecolor rgb '#888888' linewidth 2 dashtype (14,3,4,3) pointtype 8
set linetype 9 linecolor rgb '#332288' linewidth 3 dashtype (1,3) pointtype 12
set linetype 10 linecolor rgb '#882255' linewidth 3 dashtype solid pointtype 2
set border 3
set tics nomirror out
set grid linecolor rgb '#dddddd' dashtype solid
set key outside right top Left reverse samplen 3
set pointsize 0.7
)";

const char* terminal(ImageFormat format) {
  return format == ImageFormat::svg
             ? "set terminal svg size 640,400 dynamic noenhanced font 'sans-serif,13' background "
               "'white'\n"
             : "set terminal pdfcairo size 5.6in,3.5in noenhanced font 'sans,11'\n";
}

std::string axis_commands(const ChartAxis& axis, char name) {
  const double top = axis.high > axis.low ? axis.high
                     : axis.logarithmic   ? 2 * axis.low
                                          : axis.low + 1;
  std::string commands =
      fmt::format("set {0}label {1}\nset {0}range [{2:.9g}:{3:.9g}]\nset format {0} '%g'\n", name,
                  gnuplot_string(axis.label), axis.low, top);
  if (axis.logarithmic) commands += fmt::format("set logscale {}\n", name);
  if (!axis.ticks.empty())
    commands += fmt::format("set {}tics ({})\n", name, fmt::join(axis.ticks, ", "));
  return commands;
}

std::string box_commands(const Chart& chart) {
  std::vector<std::string> ticks;
  for (const Chart::Box& box : chart.boxes) {
    // A tick's label is a format, in which a percent sign is written twice.
    std::string label;
    for (const char letter : box.label) label.append(letter == '%' ? 2 : 1, letter);
    ticks.push_back(fmt::format("{} {}", gnuplot_string(label), ticks.size() + 1));
  }
  return fmt::format(
      "{}set xlabel 'algorithm'\nset xrange [0.5:{}.5]\nset xtics rotate by 30 right ({})\n"
      "unset key\nset boxwidth 0.5\nset style fill solid 0.25 border\n"
      "plot data using 1:3:2:6:5 with candlesticks linetype 1 linewidth 1.5 whiskerbars 0.5, \\\n"
      "     data using 1:4:4:4:4 with candlesticks linetype 1 linecolor rgb 'black'\n",
      axis_commands(chart.y, 'y'), ticks.size(), fmt::join(ticks, ", "));
}

/// They read the variable `data`, and choose no terminal.
std::string chart_commands(const Chart& chart) {
  using enum Chart::Shape;
  if (chart.shape == boxes) return box_commands(chart);
  const char* style = chart.shape == steps  ? "steps"
                      : chart.shape == dots ? "points"
                                            : "linespoints";
  std::vector<std::string> curves;
  curves.reserve(chart.series.size() + 1);
  for (const Chart::Series& series : chart.series) {
    curves.push_back(fmt::format("data index {} with {} linetype {} title {}", curves.size(), style,
                                 series.colour + 1, gnuplot_string(series.label)));
  }
  std::string commands = axis_commands(chart.x, 'x') + axis_commands(chart.y, 'y');
  if (chart.shape == dots) {
    curves.emplace_back("x linecolor rgb '#888888' linewidth 1 dashtype 2");
    commands += "unset key\nset size ratio 1\n";
    if (chart.x.high >= 1000) commands += "set xtics rotate by 30 right\n";
  }
  return fmt::format("{}plot {}\n", commands, fmt::join(curves, ", \\\n     "));
}

}  // namespace

std::string chart_data(const Chart& chart) {
  std::string data;
  if (!chart.boxes.empty())
    data = "# position, then the 5th, 25th, 50th, 75th and 95th percentile\n";
  for (std::size_t position = 0; const Chart::Box& box : chart.boxes)
    data += fmt::format("{} {:.9g}\n", ++position, fmt::join(box.percentiles, " "));
  for (const Chart::Series& series : chart.series) {
    data += "# " + one_line(series.label) + '\n';
    for (const auto& [across, up] : series.points)
      data += fmt::format("{:.9g} {:.9g}\n", across, up);
    data += "\n\n";
  }
  return data;
}

std::optional<std::string> draw(const Chart& chart, ImageFormat format) {
  const std::string script =
      fmt::format("{}{}$rows << END\n{}END\ndata = '$rows'\n{}", terminal(format), common_style,
                  chart_data(chart), chart_commands(chart));
  const auto result = run_tool({"gnuplot", "--default-settings"}, script);
  if (!result) return std::nullopt;
  if (!result->succeeded)
    throw StorageError(fmt::format("gnuplot could not draw {}: {}", chart.name, result->errors));
  return result->output;
}

std::string chart_script(const Chart& chart) {
  return fmt::format("reset\n{0}set output '{1}.pdf'\n{2}data = '{1}.dat'\n{3}",
                     terminal(ImageFormat::pdf), chart.name, common_style, chart_commands(chart));
}

}  // namespace fairgrid
