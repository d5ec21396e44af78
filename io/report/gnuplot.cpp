#include <fmt/core.h>

#include "io/report/plots.hpp"
#include "io/system/posix_file.hpp"
#include "io/system/subprocess.hpp"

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

const char* terminal(PlotFormat format) {
  return format == PlotFormat::svg
             ? "set terminal svg size 640,400 dynamic noenhanced font 'sans-serif,13' background "
               "'white'\n"
             : "set terminal pdfcairo size 5.6in,3.5in noenhanced font 'sans,11'\n";
}

}  // namespace

std::optional<std::string> draw(const Plot& plot, PlotFormat format) {
  const std::string script = fmt::format("{}{}$rows << END\n{}END\ndata = '$rows'\n{}",
                                         terminal(format), common_style, plot.data, plot.commands);
  const auto result = run_tool({"gnuplot", "--default-settings"}, script);
  if (!result) return std::nullopt;
  if (!result->succeeded)
    throw StorageError(fmt::format("gnuplot could not draw {}: {}", plot.name, result->errors));
  return result->output;
}

std::string plot_script(const Plot& plot) {
  return fmt::format("reset\n{0}set output '{1}.pdf'\n{2}data = '{1}.dat'\n{3}",
                     terminal(PlotFormat::pdf), plot.name, common_style, plot.commands);
}

}  // namespace fairgrid
