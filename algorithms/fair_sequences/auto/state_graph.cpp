// A state says how long ago each symbol last appeared, and an arc places one symbol. The sequences
// that meet the deadlines are the graph's cycles, so the question is how long its shortest is.
#include "algorithms/fair_sequences/auto/state_graph.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "algorithms/core/random.hpp"

namespace fairgrid::fair_sequences {
namespace {

constexpr int most_states = 1 << 21;
constexpr int work_per_state = 20;
constexpr int work_per_arc = 15;

/// The ages of all symbols, each in bits of its own: the whole state, not a hash of it.
using State = std::uint64_t;

/// Numbers states in the order in which they are first seen.
class StateTable {
 public:
  int number_of(State state) {
    if (2 * states_.size() >= slots_.size()) grow();
    int& slot = slot_of(state);
    if (slot < 0) {
      slot = size();
      states_.push_back(state);
    }
    return slot;
  }

  [[nodiscard]] int size() const { return std::ssize(states_); }
  State operator[](int number) const { return states_[number]; }

 private:
  int& slot_of(State state) {
    std::uint64_t seed = state;
    for (std::uint64_t probe = split_mix(seed);; ++probe) {
      int& slot = slots_[probe & (slots_.size() - 1)];
      if (slot < 0 || states_[slot] == state) return slot;
    }
  }

  void grow() {
    slots_.assign(std::max<std::size_t>(256, 2 * slots_.size()), -1);
    for (int number = 0; number < size(); ++number) slot_of(states_[number]) = number;
  }

  std::vector<State> states_;
  std::vector<int> slots_;
};

class StateGraph {
 public:
  explicit StateGraph(std::span<const int> deadlines) : deadlines_(deadlines) {
    for (const int deadline : deadlines) {
      const int width = std::bit_width(static_cast<unsigned>(deadline));
      fields_.push_back({bits_, (State{1} << width) - 1});
      if (bits_ < 64) one_older_ |= State{1} << bits_;
      bits_ += width;
    }
  }

  /// Lists what can be reached from all ages 0, which takes in every cycle.
  bool build(Budget& budget) {
    if (bits_ > 64) return false;
    states_.number_of(0);
    for (int number = 0; number < states_.size(); ++number) {
      add_arcs(states_[number]);
      first_arc_.push_back(std::ssize(heads_));
      const auto work = work_per_state + work_per_arc * std::ssize(successors(number));
      if (!budget.spend(work) || states_.size() > most_states) return false;
    }
    return true;
  }

  /// Every cycle places the rarest symbol, so it is enough to start where that has just happened.
  SearchResult find_cycle(int max_length, Budget& budget) {
    if (!drop_dead_ends(budget)) return {};
    parent_.assign(states_.size(), -1);
    for (int start = 0; start < states_.size(); ++start) {
      if (dropped_[start] || age(states_[start], symbols() - 1) != 0) continue;
      Solution cycle = cycle_through(start, max_length, budget);
      if (!cycle.empty()) return {Decision::found, std::move(cycle)};
      if (budget.exhausted()) return {};
      dropped_[start] = true;
    }
    return {Decision::refuted};
  }

 private:
  struct Field {
    int shift;
    State mask;
  };

  static constexpr int horizon = 32;

  [[nodiscard]] int symbols() const { return std::ssize(deadlines_); }

  [[nodiscard]] int age(State state, int symbol) const {
    return state >> fields_[symbol].shift & fields_[symbol].mask;
  }

  [[nodiscard]] std::span<const int> successors(int number) const {
    return {heads_.data() + first_arc_[number], heads_.data() + first_arc_[number + 1]};
  }

  /// If the copies due in the next k places fill them, the next symbol must be one of those.
  /// Returns the least such k, or 0 if they overfill them.
  [[nodiscard]] int first_full_stretch(State state) const {
    std::array<std::uint8_t, horizon + 1> due{};
    for (int symbol = 0; symbol < symbols(); ++symbol) {
      const int deadline = deadlines_[symbol];
      for (int at = deadline - age(state, symbol); at <= horizon; at += deadline) ++due[at];
    }
    int full = INT32_MAX;
    for (int places = 1, copies = 0; places <= horizon; ++places) {
      copies += due[places];
      if (copies > places) return 0;
      if (copies == places) full = std::min(full, places);
    }
    return full;
  }

  void add_arcs(State state) {
    const int stretch = first_full_stretch(state);
    for (int symbol = 0; symbol < symbols(); ++symbol) {
      const bool repeats = age(state, symbol) == 0 && state != 0;
      if (repeats || deadlines_[symbol] - age(state, symbol) > stretch) continue;
      const State reset = ~(fields_[symbol].mask << fields_[symbol].shift);
      heads_.push_back(states_.number_of((state + one_older_) & reset));
    }
  }

  /// Drops states that nothing leads to, then those that lead nowhere.
  bool drop_dead_ends(Budget& budget) {
    std::vector<int> arcs_in(states_.size());
    for (const int head : heads_) ++arcs_in[head];
    dropped_.assign(states_.size(), false);
    for (std::vector<int> sources{0}; !sources.empty();) {
      const int number = sources.back();
      sources.pop_back();
      dropped_[number] = true;
      for (const int head : successors(number)) {
        if (--arcs_in[head] == 0) sources.push_back(head);
      }
      if (!budget.spend(2)) return false;
    }
    for (bool changed = true; std::exchange(changed, false);) {
      for (int number = states_.size() - 1; number >= 0; --number) {
        if (dropped_[number]) continue;
        if (std::ranges::all_of(successors(number), [&](int head) { return dropped_[head]; })) {
          dropped_[number] = changed = true;
        }
        if (!budget.spend(2)) return false;
      }
    }
    return true;
  }

  /// Breadth-first search. Empty if no cycle is short enough, or the budget ends.
  Solution cycle_through(int start, int max_length, Budget& budget) {
    std::vector<int> queue{start};
    std::size_t done = 0;
    for (int length = 1; length <= max_length && done < queue.size(); ++length) {
      for (const std::size_t level_end = queue.size(); done < level_end; ++done) {
        for (const int head : successors(queue[done])) {
          if (head == start) return trace_back(queue[done], length);
          if (dropped_[head] || parent_[head] >= 0) continue;
          parent_[head] = queue[done];
          queue.push_back(head);
        }
        if (!budget.spend(4)) return {};
      }
    }
    for (const int number : queue) parent_[number] = -1;
    return {};
  }

  [[nodiscard]] Solution trace_back(int number, int length) const {
    Solution sequence(length);
    for (int place = length - 1; place >= 0; --place, number = parent_[number]) {
      while (age(states_[number], sequence[place]) != 0) ++sequence[place];
    }
    return sequence;
  }

  std::span<const int> deadlines_;
  std::vector<Field> fields_;
  int bits_ = 0;
  State one_older_ = 0;
  StateTable states_;
  std::vector<int> first_arc_{0};
  std::vector<int> heads_;
  std::vector<bool> dropped_;
  std::vector<int> parent_;
};

}  // namespace

SearchResult search_state_graph(std::span<const int> deadlines, int max_length, Budget& budget) {
  assert(deadlines.size() >= 2 && deadlines[0] > 0 && std::ranges::is_sorted(deadlines));
  StateGraph graph(deadlines);
  return graph.build(budget) ? graph.find_cycle(max_length, budget) : SearchResult{};
}

}  // namespace fairgrid::fair_sequences
