#pragma once

#include "io/render/chart.hpp"
#include "io/render/document.hpp"
#include "io/results/results_file.hpp"

namespace fairgrid {

/// How far it has come, and its leader or winner.
std::string tuning_sentence(const Tuning& tuning);

/// For each tuning: its winner, the leaders on the way, the test against the defaults, and the
/// ablation.
void add_tunings(const ResultsFile& file, Document& report);

/// The leader's goal against the budget spent.
std::vector<Chart> tuning_charts(const Job& job);

}  // namespace fairgrid
