// ITERATIVE and ITERATIVE-2 of Rocha, Pessoa, Aloise and Cabral: grow the sequence one place at a
// time, and run a variable neighbourhood search at each length that Sinnl's cut leaves open.
#include <fmt/format.h>

#include "algorithms/fair_sequences/bounds.hpp"
#include "algorithms/fair_sequences/paper/steps.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "algorithms/fair_sequences/sequence.hpp"

namespace fairgrid::fair_sequences {
namespace {

constexpr std::int64_t most_table_cells = 10'000'000;

class Iterative {
 public:
  Iterative(const Instance& instance, Run& run)
      : instance_(instance),
        run_(run),
        k_max_(run.settings.integer("k_max")),
        sideways_(run.settings.flag("sideways")),
        incumbent_(trivial_incumbent(instance)) {
    if (k_max_ == 0) k_max_ = (instance.symbols() + 2) / 3;
    if (std::int64_t{instance.symbols()} * instance.max_length > most_table_cells) {
      throw InputError(
          fmt::format("the paper's tables need n times max_length cells, which may be "
                      "at most {}; use auto",
                      most_table_cells));
    }
    incumbent_.report_to(run);
    update_cut();
  }

  /// Algorithm 1, with it_max = `iterations` times the length.
  void pass(std::int64_t iterations) {
    Tables current(instance_.priorities, trivial_sequence(instance_.symbols()));
    // Fact (ii): once every longer length is cut, nothing is left to find.
    while (!open_.empty() && current.length() < open_.back()) {
      Solution longer = increase_sequence(current, run_.stop);
      if (run_.stop.requested()) return;
      current = Tables(instance_.priorities, std::move(longer));
      keep_if_best(current);
      vns(current, iterations * current.length());
    }
  }

  [[nodiscard]] Answer answer() const {
    return {.solution = incumbent_.solution(),
            .bound = counting_bound(instance_, run_.stop),
            .metrics = {{"descents", static_cast<double>(descents_)}}};
  }

 private:
  /// Algorithm 3.
  void vns(Tables& current, std::int64_t it_max) {
    Tables shaken = current;
    for (std::int64_t iteration = 0; iteration < it_max; ++iteration) {
      for (int k = 1; k <= k_max_;) {
        if (is_cut(current.length()) || run_.stop.requested()) return;
        shaken = current;
        shake(shaken, k, run_.random);
        descend(shaken, run_.stop);
        ++descents_;
        if (shaken.cost() < current.cost()) {
          current = shaken;
          keep_if_best(current);
          k = 1;
        } else {
          if (sideways_ && shaken.cost() == current.cost()) std::swap(current, shaken);
          ++k;
        }
      }
    }
  }

  void keep_if_best(const Tables& current) {
    if (current.cost() >= incumbent_.value()) return;
    incumbent_.offer(current.sequence(), current.cost());
    update_cut();
  }

  void update_cut() {
    open_ = open_lengths(deadlines_for(instance_, incumbent_.value() - 1), instance_.max_length);
  }

  [[nodiscard]] bool is_cut(int length) const { return !std::ranges::binary_search(open_, length); }

  const Instance& instance_;
  Run& run_;
  int k_max_;
  bool sideways_;
  Incumbent incumbent_;
  /// The lengths at which a better sequence than the best could fit.
  std::vector<int> open_;
  std::int64_t descents_ = 0;
};

Algorithm in_passes(std::string name, std::string summary, std::vector<Parameter> passes) {
  std::vector<Parameter> parameters = passes;
  parameters.push_back(
      Parameter::integer("k_max", "the most flips in a shake; 0 means ceil(n / 3)", 0, 10'000, 0));
  parameters.push_back(
      Parameter::flag("sideways", "go on from a shaken sequence of equal cost", true));
  return {.name = std::move(name),
          .summary = std::move(summary),
          .parameters = std::move(parameters),
          .metrics = {{"descents", "the shaken sequences that were searched"}},
          .solve = [passes = std::move(passes)](const Instance& instance, Run& run) {
            Iterative search(instance, run);
            for (const Parameter& pass : passes) search.pass(run.settings.integer(pass.name));
            return search.answer();
          }};
}

Parameter full_pass() {
  return Parameter::integer("iterations", "VNS iterations for each place in the sequence", 0,
                            1'000'000'000, 250);
}

}  // namespace

Algorithm iterative() {
  return in_passes("iterative", "variable neighbourhood search at each length in turn",
                   {full_pass()});
}

Algorithm iterative_2() {
  const Parameter quick_pass = Parameter::integer(
      "first_iterations", "VNS iterations for each place in the first pass", 0, 1'000'000'000, 1);
  return in_passes("iterative-2", "a quick pass of iterative to cut lengths, then a full one",
                   {quick_pass, full_pass()});
}

}  // namespace fairgrid::fair_sequences
