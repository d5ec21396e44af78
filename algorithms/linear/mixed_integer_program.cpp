#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <string>

#include "algorithms/linear/linear_model.hpp"

#include <mutex>

namespace fairgrid {
namespace {

// Cbc looks up only between nodes, and one large LP can outlast any limit. So an LP that is still
// going a little after the stop is cut short. Cbc may mistake that LP for an infeasible one:
// nothing that it claims from then on is trusted, and the bound is the last one seen before.
struct Watch {
  Stop stop;
  bool shrink_nodes = true;
  std::function<void(std::span<const double>)> on_solution;
  int columns = 0;
  double last_told = unbounded;
  std::optional<std::chrono::steady_clock::time_point> stopped_at;
  bool searching = true;
  bool cut_short = false;
  std::optional<double> trusted_bound;

  /// A heuristic's sub-search has columns of its own.
  void tell_of_solution(const CbcModel& search) {
    if (!on_solution || search.parentModel() != nullptr || search.bestSolution() == nullptr ||
        search.getNumCols() != columns || search.getObjValue() >= last_told)
      return;
    last_told = search.getObjValue();
    on_solution({search.bestSolution(), static_cast<std::size_t>(columns)});
  }

  bool overdue() {
    if (!searching || !stop.requested()) return false;
    const auto now = std::chrono::steady_clock::now();
    if (!stopped_at) stopped_at = now;
    cut_short = cut_short || now - *stopped_at > std::chrono::milliseconds(100);
    return cut_short;
  }
};

class PivotWatcher : public ClpEventHandler {
 public:
  explicit PivotWatcher(Watch& watch) : watch_(&watch) {}
  int event(Event which) override { return which == endOfIteration && watch_->overdue() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new PivotWatcher(*this); }

 private:
  Watch* watch_;
};

/// Cbc resets its solver's options along the way, so this is repeated at every event.
void keep_nodes_whole(CbcModel& search) {
  constexpr unsigned do_not_crunch = 2048;
  auto& solver = dynamic_cast<OsiClpSolverInterface&>(*search.solver());
  solver.setSpecialOptions(solver.specialOptions() | do_not_crunch);
}

class NodeWatcher : public CbcEventHandler {
 public:
  explicit NodeWatcher(Watch& watch) : watch_(&watch) {}
  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    if (!watch_->shrink_nodes) keep_nodes_whole(*model_);
    watch_->tell_of_solution(*model_);
    if (which == endSearch && model_->parentModel() == nullptr) watch_->searching = false;
    if (!watch_->stop.requested()) return noAction;
    model_->setMaximumSeconds(0);  // Heuristics and cut loops ask only the clock.
    return which == node ? stop : noAction;
  }
  [[nodiscard]] CbcEventHandler* clone() const override { return new NodeWatcher(*this); }
  [[nodiscard]] Watch& watch() const { return *watch_; }

 private:
  Watch* watch_;
};

int between_phases(CbcModel* model, int phase) {
  constexpr int after_root_lp = 1;
  constexpr int before_search = 3;
  constexpr int after_search = 4;
  const auto* watcher = dynamic_cast<const NodeWatcher*>(model->getEventHandler());
  if (watcher == nullptr) return 0;
  Watch& watch = watcher->watch();
  if (phase == after_root_lp && !watch.cut_short && model->solver()->isProvenOptimal()) {
    watch.trusted_bound = model->solver()->getObjValue();
  }
  if (phase == before_search && !watch.shrink_nodes) keep_nodes_whole(*model);
  if (phase == after_search) watch.searching = false;
  if (phase < after_search && watch.stop.requested()) model->setMaximumSeconds(0);
  return 0;
}

void run_with_heuristics(CbcModel& search, const MipOptions& options) {
  CbcSolverUsefulData settings;
  settings.noPrinting_ = true;
  settings.useSignalHandler_ = false;
  CbcMain0(search, settings);
  if (!options.start.empty()) {
    std::vector<std::pair<std::string, double>> start;
    start.reserve(options.start.size());
    for (int column = 0; column < search.getNumCols(); ++column) {
      start.emplace_back(search.solver()->getColName(column), options.start[column]);
    }
    search.setMIPStart(start);
  }
  const std::string nodes = std::to_string(std::min<std::int64_t>(options.node_limit, INT32_MAX));
  std::vector<const char*> words{"cbc", "-log", "0", "-slog", "0", "-maxNodes", nodes.c_str()};
  // In Cbc 2.10 these two can lose the optimum, or make Clp abort: see docs/cbc.md.
  words.insert(words.end(), {"-preprocess", "off", "-cuts", "off", "-solve", "-quit"});
  CbcMain1(static_cast<int>(words.size()), words.data(), search, between_phases, settings);
}

/// An assertion in Clp's shrinking fails on a row that holds every variable, as a single machine's
/// does, unless there are more rows than variables. Plain branch-and-bound avoids it.
bool can_be_shrunk(const LinearModel& model) {
  return model.constraints.size() > model.variables.size() ||
         std::ranges::none_of(model.constraints, [&](const LinearModel::Constraint& row) {
           return row.terms.size() == model.variables.size();
         });
}

void run_plain(CbcModel& search, const MipOptions& options) {
  search.setNumberStrong(0);
  search.setNumberBeforeTrust(0);
  search.setMaximumNodes(static_cast<int>(std::min<std::int64_t>(options.node_limit, INT32_MAX)));
  search.initialSolve();
  between_phases(&search, 1);
  if (!options.start.empty()) {
    search.setBestSolution(options.start.data(), search.getNumCols(), COIN_DBL_MAX, true);
  }
  search.branchAndBound();
}

}  // namespace

std::string linear_libraries() { return "Clp " CLP_VERSION ", Cbc " CBC_VERSION; }

MipResult solve_mip(const LinearModel& model, const MipOptions& options) {
  // Cbc's driver keeps its state in static variables, so threads take turns.
  static std::timed_mutex driver;
  std::unique_lock turn(driver, std::defer_lock);
  while (!turn.try_lock_for(std::chrono::milliseconds(5))) {
    if (options.stop.requested()) return {};
  }
  // Always minimised, since Cbc 2.10 takes a start's value with the wrong sign otherwise.
  const double sign = model.sense == Sense::minimise ? 1 : -1;
  OsiClpSolverInterface solver;
  load_into(*solver.getModelPtr(), model, sign);
  for (int column = 0; column < solver.getNumCols(); ++column) {
    if (model.variables[column].integer) solver.setInteger(column);
  }
  solver.messageHandler()->setLogLevel(0);

  Watch watch{options.stop, options.shrink_nodes, options.on_solution, solver.getNumCols()};
  const PivotWatcher pivot_watcher(watch);
  solver.getModelPtr()->passInEventHandler(&pivot_watcher);
  CbcModel search(solver);
  search.setLogLevel(0);
  const NodeWatcher node_watcher(watch);
  search.passInEventHandler(&node_watcher);
  (options.plain || !can_be_shrunk(model) ? run_plain : run_with_heuristics)(search, options);

  MipResult result{.bound = watch.trusted_bound, .nodes = search.getNodeCount()};
  if (const double* best = search.bestSolution()) {
    result.values.assign(best, best + model.variables.size());
  }
  // A step that runs out of time can report infeasibility, so a stop voids every proof.
  const bool stopped = options.stop.requested();
  if (!stopped && search.isProvenInfeasible()) {
    return {.status = SolveStatus::infeasible, .nodes = result.nodes};
  }
  if (!stopped && search.isProvenOptimal() && !result.values.empty()) {
    result.status = SolveStatus::optimal;
    result.bound = search.getObjValue();
  } else if (!watch.cut_short && result.nodes > 0 && search.status() != 0 &&
             std::abs(search.getBestPossibleObjValue()) < 1e30) {
    result.bound = search.getBestPossibleObjValue();
  }
  if (result.bound) *result.bound *= sign;
  return result;
}

}  // namespace fairgrid
