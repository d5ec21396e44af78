// The paper's flow network (Figure 1) in LEMON, with each cost centre folded into its arc.
#pragma once

#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <cstdint>
#include <utility>

#include "algorithms/semi_matching/instance.hpp"

// For these values LEMON 1.3.1 would pick a map that calls allocator members which C++20 removed.
template <class Graph, class Item>
struct lemon::DefaultMapSelector<Graph, Item, lemon::StaticDigraphBase::Arc> {
  using Map = VectorMap<Graph, Item, StaticDigraphBase::Arc>;
};

namespace fairgrid::semi_matching {

class FlowNetwork {
 public:
  using Graph = lemon::SmartDigraph;
  using NetworkSimplex = lemon::NetworkSimplex<Graph, int, std::int64_t>;
  using CostScaling = lemon::CostScaling<Graph, int, std::int64_t>;

  /// `marginal(machine, load)` is the whole cost of the machine's job number `load`.
  template <class Marginal>
  FlowNetwork(const Instance& instance, Marginal marginal) {
    for (int machine = 0; machine < instance.machines; ++machine) supply_[graph_.addNode()] = 0;
    const Graph::Node sink = graph_.addNode();
    supply_[sink] = 0;
    std::vector<int> loads = instance.initial_loads;
    loads.resize(instance.machines);
    std::vector<int> last_job(instance.machines, -1);
    for (int job = 0; job < instance.jobs(); ++job) {
      if (instance.eligible(job).empty()) continue;
      const Graph::Node node = graph_.addNode();
      supply_[node] = 1;
      --supply_[sink];
      for (const int machine : instance.eligible(job)) {
        if (std::exchange(last_job[machine], job) == job) continue;
        add_arc(node, Graph::nodeFromId(machine), 0);
        add_arc(Graph::nodeFromId(machine), sink, marginal(machine, ++loads[machine]));
      }
    }
  }

  /// The least cost of the jobs, beyond that of the initial loads.
  template <class Solver>
  [[nodiscard]] std::int64_t solve() const {
    Solver solver(graph_);
    solver.upperMap(capacity_).costMap(cost_).supplyMap(supply_).run();
    return solver.totalCost();
  }

 private:
  void add_arc(Graph::Node from, Graph::Node to, double cost) {
    const Graph::Arc arc = graph_.addArc(from, to);
    capacity_[arc] = 1;
    cost_[arc] = static_cast<std::int64_t>(cost);
  }

  Graph graph_;
  Graph::NodeMap<int> supply_{graph_};
  Graph::ArcMap<int> capacity_{graph_};
  Graph::ArcMap<std::int64_t> cost_{graph_};
};

}  // namespace fairgrid::semi_matching
