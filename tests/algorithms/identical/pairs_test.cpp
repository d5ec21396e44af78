#include "algorithms/identical/auto/completion_search.hpp"
#include "algorithms/identical/auto/pair_search.hpp"
#include "tests/algorithms/identical/both_problems.hpp"

namespace fairgrid::identical {
namespace {

FOR_BOTH_PROBLEMS(Pairs);
FOR_BOTH_PROBLEMS(Completion);

bool is_possible(const Instance& instance, Target target) {
  return target.covering() ? can_cover(instance, target.load) : can_pack(instance, target.load);
}

/// The jobs with no machine go on the last.
bool meets(const Instance& instance, const Solution& machine_of, Target target) {
  std::vector<Size> loads(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    loads.at(machine_of[job] == no_machine ? instance.machines - 1 : machine_of[job]) +=
        instance.sizes[job];
  }
  return target.met_by(worst_load(target.sense, loads));
}

/// Cut from machines with exactly this load. A few jobs then trade some size, which mostly leaves
/// no schedule with it.
Instance cut_from(Size load, int machines, int trades, Random& random) {
  Instance instance{machines, {}};
  for (int machine = 0; machine < machines; ++machine) {
    Size left = load;
    for (auto cuts = random.between(1, 3); cuts > 0 && left > 1; --cuts)
      left -= instance.sizes.emplace_back(random.between(left / 4 + 1, left * 2 / 3));
    instance.sizes.push_back(left);
  }
  for (; trades > 0; --trades) {
    Size& giver = instance.sizes[random.below(instance.jobs())];
    Size& taker = instance.sizes[random.below(instance.jobs())];
    if (giver == 1 || taker == load) continue;
    --giver;
    ++taker;
  }
  std::ranges::sort(instance.sizes, std::greater());
  return instance;
}

/// The jobs are the edges of a ring of eight vertices, each joined to the next two. The four at
/// each vertex add up to the load. Half of a machine for each vertex solves the LP, and whole
/// machines only fit by a coincidence.
Instance edges_of_a_ring(Size load, Random& random) {
  constexpr int vertices = 8;
  Instance instance{vertices / 2, std::vector<Size>(vertices + vertices, load / 4)};
  for (int walk = 0; walk < 40; ++walk) {
    // Along a closed walk of even length, gains and losses cancel at every vertex.
    std::vector<Size> sizes = instance.sizes;
    Size change = random.between(1, load / 100);
    for (int steps = 1, start = random.below(vertices), vertex = start; steps < 20; ++steps) {
      const int stride = 1 + random.below(2);
      const bool forward = random.chance(0.5);
      const int next = (vertex + (forward ? stride : vertices - stride)) % vertices;
      change = -change;
      sizes[(stride - 1) * vertices + (forward ? vertex : next)] += change;
      vertex = next;
      if (vertex == start && steps % 2 == 0 && std::ranges::min(sizes) > 0) instance.sizes = sizes;
    }
  }
  std::ranges::sort(instance.sizes, std::greater());
  return instance;
}

/// From the definitions, over every set of bundles.
Price cheapest_of_all(const Bundles& bundles, const BundlePrices& prices, Target target,
                      Price limit) {
  Pattern all;
  for (int kind = 0; kind < bundles.stock.kinds(); ++kind)
    all.insert(all.end(), bundles.stock.counts[kind], kind);
  for (unsigned members = 0; members < 1U << all.size(); ++members) {
    Pattern pattern;
    for (std::size_t at = 0; at < all.size(); ++at) {
      if ((members >> at & 1) != 0) pattern.push_back(all[at]);
    }
    if (!target.met_by(bundles.stock.load(pattern)) || !bundles.allow(pattern)) continue;
    Price price = 0;
    for (const int kind : pattern) price += prices.of_kind[kind];
    for (const int cut : bundles.cuts_of(pattern)) price += prices.of_cut[cut];
    limit = std::min(limit, price);
  }
  return limit;
}

Bundles with_random_rules(const Stock& stock, Random& random) {
  Bundles bundles(stock);
  for (int rule = 0; rule < 8; ++rule) {
    const auto any = [&] { return random.below(bundles.stock.kinds()); };
    const Triple three{any(), any(), any()};
    const auto is_single = [&](int kind) { return bundles.stock.counts[kind] == 1; };
    if (rule % 2 == 0) {
      if (std::ranges::all_of(three, is_single) && bundles.stock.holds(three))
        bundles.add_cut(three);
    } else if (random.chance(0.5)) {
      bundles.separate(three[0], three[1]);
    } else if (bundles.allow({three[0], three[1]})) {
      bundles.merge(three[0], three[1]);
    }
  }
  return bundles;
}

TEST_P(Pairs, ThePricerFindsTheCheapestUnderAnyRules) {
  Random random(40);
  Budget budget;
  for (int trial = 0; trial < 1000; ++trial) {
    const Stock stock(crowded_instance(9, random));
    const Target aim{sense, random.between(1, stock.total())};
    const Bundles bundles = with_random_rules(stock, random);
    BundlePrices prices;
    for (int kind = 0; kind < bundles.stock.kinds(); ++kind)
      prices.of_kind.push_back(random.chance(0.1) ? 0 : aim.sign() * random.below(full_price / 3));
    for (int cut = 0; cut < bundles.cuts; ++cut)
      prices.of_cut.push_back(random.chance(0.2) ? 0 : random.below(full_price / 3));
    const Price limit = aim.covering() ? full_price : 0;
    BundlePricer pricer(stock, aim);
    const Price floor = pricer.cheapest(bundles, prices, limit, budget).totals.floor;
    ASSERT_EQ(floor, cheapest_of_all(bundles, prices, aim, limit)) << trial;
  }
}

TEST(SubsetRows, AnOddCycleOfHalvesIsCut) {
  const std::vector<Pattern> patterns{{0, 1}, {1, 2}, {0, 2}};
  std::vector<PatternLp::Use> uses;
  uses.reserve(patterns.size());
  for (const Pattern& pattern : patterns) uses.push_back({0.5, &pattern});
  Budget budget;
  EXPECT_EQ(broken_cuts(uses, Stock(Instance{2, {5, 4, 3}}), 9, budget),
            (std::vector<Triple>{{0, 1, 2}}));
  // With two jobs of a kind, two machines may each hold two of the three kinds.
  EXPECT_TRUE(broken_cuts(uses, Stock(Instance{2, {5, 4, 3, 3}}), 9, budget).empty());
}

/// Holds the search against enumeration, in many short calls. Returns its nodes.
std::int64_t nodes_to_decide(const Instance& instance, Target aim, int cut_rounds) {
  const Solution start = Incumbent(instance, aim).solution();
  PairSearch search(instance, aim, start, cut_rounds, {});
  SearchResult result;
  for (int call = 0; call < 1000 && result.decision == Decision::unfinished; ++call) {
    Budget budget(100'000);
    result = search.advance(budget);
  }
  EXPECT_EQ(result.decision, is_possible(instance, aim) ? Decision::found : Decision::refuted);
  EXPECT_TRUE(result.decision != Decision::found || meets(instance, result.solution, aim));
  return search.nodes();
}

TEST_P(Pairs, TheSearchDecidesTheTargetsAroundTheOptimum) {
  Random random(41);
  for (int trial = 0; trial < 200; ++trial) {
    SCOPED_TRACE(trial);
    const Instance instance = trial % 2 == 0 ? crowded_instance(12, random)
                                             : cut_from(random.between(20, 90), 3, 3, random);
    const Target optimum = optimum_of(instance);
    for (const Target aim : {optimum, optimum.eased_by(-1)}) {
      if (aim.covering() || aim.load >= instance.sizes[0])
        nodes_to_decide(instance, aim, trial % 3);
    }
  }
}

TEST_P(Pairs, BranchingOrCutsRefuteWhatTheLpAllows) {
  Random random(45);
  int by_branching = 0;
  int by_cuts = 0;
  for (int trial = 0; trial < 30; ++trial) {
    SCOPED_TRACE(trial);
    const Target aim{sense, trial % 2 == 0 ? 3000 : 300'000};
    const Instance instance = edges_of_a_ring(aim.load, random);
    const std::int64_t nodes = nodes_to_decide(instance, aim, 0);
    const std::int64_t with_cuts = nodes_to_decide(instance, aim, 10);
    if (nodes == 0 || is_possible(instance, aim)) continue;
    ++by_branching;
    by_cuts += with_cuts == 0 ? 1 : 0;
  }
  EXPECT_GT(by_branching, 5);
  EXPECT_GT(by_cuts, 0);
}

TEST_P(Completion, TheSearchDecidesTargetsWithAnySlack) {
  Random random(42);
  std::array<int, 2> answers{};
  for (int trial = 0; trial < 1000; ++trial) {
    const Size load = random.between(6, trial % 2 == 0 ? 30 : 300);
    const Instance instance = cut_from(load, 2 + random.below(3), random.below(8), random);
    const Target aim = Target{sense, load}.eased_by(random.below(3) * random.below(2));
    Budget budget;
    const SearchResult result =
        decide_by_completions(Stock(instance), aim, instance.machines, random, budget);
    const bool possible = is_possible(instance, aim);
    ASSERT_EQ(result.decision, possible ? Decision::found : Decision::refuted) << trial;
    ASSERT_TRUE(!possible || meets(instance, result.solution, aim)) << trial;
    ++answers[possible ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(answers), 100);
}

TEST_P(Completion, APlantedScheduleIsNeverRefutedWhateverTheBudget) {
  Random random(43);
  int found = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Target aim{sense, random.between(1000, 20'000)};
    const Instance instance = cut_from(aim.load, 11 + random.below(10), 0, random);
    Budget budget(std::int64_t{1000} << random.below(15));
    const SearchResult result =
        decide_by_completions(Stock(instance), aim, instance.machines, random, budget);
    ASSERT_NE(result.decision, Decision::refuted) << trial;
    if (result.decision == Decision::unfinished) continue;
    ASSERT_TRUE(meets(instance, result.solution, aim)) << trial;
    ++found;
  }
  EXPECT_GT(found, 20);
}

TEST_P(Pairs, AutoProvesTheOptimumWithTheseTwoSearchesAlone) {
  Random random(44);
  for (int trial = 0; trial < 150; ++trial) {
    const Instance instance = cut_from(random.between(20, 60), 4, 6, random);
    const Settings alone{{"rebalance", 0.0}, {"subsets", 0.0},    {"patterns", 0.0},
                         {"pairs_wait", 0},  {"effort", 1 << 26}, {"lifted_bounds", false}};
    const testing::Solved solved = solve("auto", instance, alone);
    ASSERT_TRUE(solved.optimal && solved.objective == optimum_of(instance).load) << trial;
  }
}

}  // namespace
}  // namespace fairgrid::identical
