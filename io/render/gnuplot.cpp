#include "io/render/gnuplot.hpp"

#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "algorithms/core/utf8.hpp"
#include "io/render/times.hpp"
#include "io/system/posix_file.hpp"
#include "io/system/subprocess.hpp"
#include "io/text/columns_of_text.hpp"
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

/// In letters: a key of these fits beside the plot, and a label of these within the image.
constexpr std::size_t longest_label_aside = 18;
constexpr std::size_t longest_drawn_label = 60;

/// Labels often differ only at their ends, so the middle goes.
std::string shortened(const std::string& label, std::size_t most = longest_drawn_label) {
  if (text_width(label) <= most) return label;
  return std::string(utf8_part(label, 0, most / 3)) + "…" +
         std::string(utf8_part(label, label.size() - 2 * most / 3, label.size()));
}

std::size_t label_width(const Chart& chart) {
  std::size_t width = 0;
  for (const Chart::Series& series : chart.series)
    width = std::max(width, text_width(shortened(series.label)));
  return width;
}

std::size_t key_columns(const Chart& chart) { return label_width(chart) <= 28 ? 2 : 1; }

/// 0 if the key stands beside the plot.
std::size_t key_rows_below(const Chart& chart) {
  if (label_width(chart) <= longest_label_aside || chart.shape == Chart::Shape::ranks ||
      chart.shape == Chart::Shape::dots)
    return 0;
  return (chart.series.size() + key_columns(chart) - 1) / key_columns(chart);
}

std::string terminal(const Chart& chart, ImageFormat format) {
  const auto height = static_cast<double>(400 + 20 * key_rows_below(chart));
  return format == ImageFormat::svg
             ? fmt::format(
                   "set terminal svg size 640,{} dynamic noenhanced font 'sans-serif,13' "
                   "background 'white'\n",
                   height)
             : fmt::format("set terminal pdfcairo size 5.6in,{:.2f}in noenhanced font 'sans,11'\n",
                           height * 3.5 / 400);
}

/// Powers of ten, with their doubles and fivefolds on a short axis.
std::string time_ticks(double low, double high) {
  const int decades = static_cast<int>(std::log10(high / low));
  std::vector<std::string> ticks;
  for (int decade = -9; decade <= 9; decade += decades > 8 ? 3 : 1) {
    for (const double factor : {1, 2, 5}) {
      const double seconds = factor * std::pow(10, decade);
      if (seconds < low || seconds > high || (factor > 1 && decades > 1)) continue;
      const std::string text = time_text(seconds);
      ticks.push_back(
          fmt::format("'{:.0f}{}' {:.9g}", std::stod(text), text.substr(text.find(' ')), seconds));
    }
  }
  return join(ticks, ", ");
}

std::string axis_commands(const ChartAxis& axis, char name) {
  const double top = axis.high > axis.low ? axis.high
                     : axis.logarithmic   ? 2 * axis.low
                                          : axis.low + 1;
  std::string commands = fmt::format(
      "set {0}label {1}\nset {0}range [{2:.9g}:{3:.9g}]\nset format {0} '%g'\n", name,
      gnuplot_string(shortened(axis.label, name == 'y' ? 45 : longest_drawn_label)), axis.low, top);
  if (axis.logarithmic) commands += fmt::format("set logscale {}\n", name);
  if (axis.linear_below > 0) {
    commands += fmt::format("set nonlinear {0} via asinh({0}/{1:.9e}) inverse {1:.9e}*sinh({0})\n",
                            name, axis.linear_below);
  }
  const std::string ticks = axis.is_time ? time_ticks(axis.low, top) : join(axis.ticks, ", ");
  if (!ticks.empty()) commands += fmt::format("set {}tics ({})\n", name, ticks);
  return commands;
}

std::string box_commands(const Chart& chart) {
  std::vector<std::string> ticks;
  for (const Chart::Box& box : chart.boxes) {
    // A tick's label is a format, in which a percent sign is written twice.
    std::string label;
    for (const char letter : shortened(box.label, 42)) label.append(letter == '%' ? 2 : 1, letter);
    ticks.push_back(fmt::format("{} {}", gnuplot_string(label), ticks.size() + 1));
  }
  return fmt::format(
      "{}set yrange [{}.5:0.5]\nset ytics ({})\nunset key\nset style fill solid 0.25 border\n"
      "set errorbars 0\n"
      "plot data using 4:1:2:3 with xerrorbars linetype 1 linewidth 1.5 pointsize 0, \\\n"
      "     data using 4:1:5:6 with xerrorbars linetype 1 linewidth 1.5 pointsize 0, \\\n"
      "     data using 4:1:3:5:($1-0.3):($1+0.3) with boxxyerror linetype 1 linewidth 1.5, \\\n"
      "     data using 4:($1-0.3):(0):(0.6) with vectors nohead linetype 1 linecolor rgb 'black'\n",
      axis_commands(chart.y, 'x'), ticks.size(), join(ticks, ", "));
}

/// An axis of ranks, with the better half of the algorithms led off to its left and the rest to its
/// right. Long labels all stand on the right.
std::string rank_commands(const Chart& chart) {
  const std::size_t count = chart.series.size();
  const auto rows = static_cast<double>(count);
  const double last = std::max(rows, std::ceil(chart.series.back().points[0].first));
  const bool is_one_sided = label_width(chart) > longest_label_aside;
  // Of the image's width, for a label with its rank.
  const double share =
      std::max(0.19, static_cast<double>(std::min<std::size_t>(label_width(chart), 42) + 8) / 80);
  const double margin = (last - 1) * share / (1 - (is_one_sided ? 1 : 2) * share);
  const double left_edge = 1 - (is_one_sided ? margin / 20 : margin);
  const double first_row = -0.9 - 0.3 * static_cast<double>(chart.cliques.size());
  std::string commands = fmt::format(
      "unset border\nunset tics\nunset grid\nunset key\nset xrange [{:.9g}:{:.9g}]\nset yrange "
      "[{:.9g}:1.9]\n",
      left_edge, last + margin, first_row - (is_one_sided ? rows : rows / 2));
  const auto line = [&](double x, double y, double to_x, double to_y, const std::string& style) {
    commands += fmt::format("set arrow from {:.9g},{:.9g} to {:.9g},{:.9g} nohead {}\n", x, y, to_x,
                            to_y, style);
  };
  const auto label = [&](const std::string& text, double x, double y, const char* side) {
    commands += fmt::format("set label {} at {:.9g},{:.9g} {} offset 0,0.7\n", gnuplot_string(text),
                            x, y, side);
  };
  const std::string black = "linecolor rgb 'black' linewidth ";
  line(1, 0, last, 0, black + '1');
  line(1, 1.2, std::min(1 + chart.critical_difference, last + margin), 1.2, black + '4');
  label(fmt::format("critical difference: {:.2f}", chart.critical_difference), 1, 1.2, "left");
  for (int tick = 1; tick <= last; tick += static_cast<int>(last - 1) / 10 + 1) {
    line(tick, 0, tick, 0.15, black + '1');
    label(std::to_string(tick), tick, 0.15, "center");
  }
  for (std::size_t place = 0; place < count; ++place) {
    const Chart::Series& series = chart.series[place];
    const double rank = series.points[0].first;
    const bool left = !is_one_sided && 2 * place < count;
    const double row = first_row - static_cast<double>(left ? place : count - 1 - place);
    const double edge = left ? left_edge : last + margin;
    const std::string colour = fmt::format("linetype {} dashtype solid", series.colour + 1);
    line(rank, 0, rank, row, colour);
    line(rank, row, edge, row, colour);
    label(fmt::format("{} ({:.2f})", shortened(series.label, 42), rank), edge, row,
          left ? "left" : "right");
  }
  for (double row = -0.3; const auto& [low, high] : chart.cliques) {
    line(low - margin / 40, row, high + margin / 40, row, black + "4 front");
    row -= 0.3;
  }
  return commands + "plot data with points pointtype 7 linecolor rgb 'black'\n";
}

/// They read the variable `data`, and choose no terminal.
std::string chart_commands(const Chart& chart) {
  using enum Chart::Shape;
  if (chart.shape == boxes) return box_commands(chart);
  if (chart.shape == ranks) return rank_commands(chart);
  const char* style = chart.shape == steps   ? "steps"
                      : chart.shape == bands ? "lines"
                      : chart.shape == dots  ? "points"
                                             : "linespoints";
  std::vector<std::string> curves;
  for (std::size_t index = 0; chart.shape == bands && index < chart.series.size(); ++index) {
    if (chart.series[index].band.empty()) continue;
    curves.push_back(
        fmt::format("data index {} using 1:3:4 with filledcurves linetype {} fillstyle transparent "
                    "solid 0.15 noborder notitle",
                    index, chart.series[index].colour + 1));
  }
  for (std::size_t index = 0; const Chart::Series& series : chart.series) {
    curves.push_back(fmt::format("data index {} with {} linetype {} title {}", index++,
                                 series.is_level ? "lines" : style, series.colour + 1,
                                 gnuplot_string(shortened(series.label))));
  }
  std::string commands = axis_commands(chart.x, 'x') + axis_commands(chart.y, 'y');
  if (const std::size_t rows = key_rows_below(chart); rows > 0) {
    commands += fmt::format("set key below vertical maxrows {} Left reverse height 1\n", rows);
  }
  if (chart.shape == dots) {
    curves.emplace_back("x linecolor rgb '#888888' linewidth 1 dashtype 2 notitle");
    commands += "set size ratio 1\n";
    if (chart.series.size() == 1 && chart.series[0].colour == 0) commands += "unset key\n";
    if (chart.x.high >= 1000) commands += "set xtics rotate by 30 right\n";
  }
  return fmt::format("{}plot {}\n", commands, join(curves, ", \\\n     "));
}

}  // namespace

std::string chart_data(const Chart& chart) {
  std::string data;
  if (!chart.boxes.empty())
    data = "# position, then the 5th, 25th, 50th, 75th and 95th percentile\n";
  for (std::size_t position = 0; const Chart::Box& box : chart.boxes)
    data += fmt::format("{} {}\n", ++position, join(box.percentiles, " "));
  for (const Chart::Series& series : chart.series) {
    data += "# " + one_line(series.label) + '\n';
    for (std::size_t index = 0; const auto& [across, up] : series.points) {
      data += fmt::format("{:.9g} {:.9g}", across, up);
      if (!series.band.empty())
        data += fmt::format(" {:.9g} {:.9g}", series.band[index].first, series.band[index].second);
      data += '\n';
      ++index;
    }
    data += "\n\n";
  }
  return data;
}

std::optional<std::string> draw(const Chart& chart, ImageFormat format) {
  const std::string script =
      fmt::format("{}{}$rows << END\n{}END\ndata = '$rows'\n{}", terminal(chart, format),
                  common_style, chart_data(chart), chart_commands(chart));
  const auto result = run_tool({"gnuplot", "--default-settings"}, script);
  if (!result) return std::nullopt;
  if (!result->succeeded)
    throw StorageError(fmt::format("gnuplot could not draw {}: {}", chart.name, result->errors));
  return result->output;
}

std::string chart_script(const Chart& chart) {
  return fmt::format("reset\n{0}set output '{1}.pdf'\n{2}data = '{1}.dat'\n{3}",
                     terminal(chart, ImageFormat::pdf), chart.name, common_style,
                     chart_commands(chart));
}

}  // namespace fairgrid
