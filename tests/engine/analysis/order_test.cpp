// Holds the whole analysis to the order of runs, on random tables of rows.
#include <gmock/gmock.h>

#include <algorithm>

#include "engine/analysis/comparison.hpp"
#include "engine/analysis/findings.hpp"
#include "engine/analysis/tables.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/stored_rows.hpp"

namespace fairgrid {
namespace {

/// Its rows are in the plan's order. The time limit is 1 s.
struct Study {
  Job job;
  std::vector<Outcome> rows;

  Study(std::size_t algorithms, int instances, int repeats, Sense sense)
      : job{.problem = "toy", .sense = sense, .blocks = {{.count = instances}}, .limits = {1}} {
    for (std::size_t entry = 0; entry < algorithms; ++entry) {
      const std::string label = "a" + std::to_string(entry);
      job.entries.push_back({.label = label, .command = {label}, .repeats = repeats});
    }
    rows.resize(algorithms * instances * repeats);
  }

  [[nodiscard]] double sign() const { return job.sense == Sense::minimise ? 1 : -1; }
  [[nodiscard]] Dataset data() const {
    testing::store_rows("a.h5", Plan(job), rows);
    return Dataset(ResultsFile("a.h5"));
  }
};

/// Its bounds are all valid: no cost is below -2.
Study random_study(Random& random) {
  Study study(2 + random.below(3), 1 + random.below(5), 1 + random.below(2),
              random.below(2) == 0 ? Sense::minimise : Sense::maximise);
  study.job.tolerance = random.below(4) == 0 ? 0.4 : 0;
  for (Outcome& row : study.rows) {
    const auto cost = static_cast<double>(random.between(-2, 4));
    row = {.wall_seconds = 0.1 * static_cast<double>(random.between(1, 4)),
           .objective = study.sign() * cost};
    const auto kind = random.below(10);
    if (kind < 2) row = {.status = kind == 0 ? Status::crash : Status::timeout, .wall_seconds = 1};
    if (kind == 2)
      row = {.status = Status::timeout, .wall_seconds = 1.05, .objective = row.objective};
    if (kind > 6) row.bound = study.sign() * -2;
    row.optimal = row.bound == row.objective;
    row.cpu_seconds = row.wall_seconds;
  }
  return study;
}

/// Says whether the run could be made worse in that way.
bool harm(Study& study, std::size_t run, int way) {
  Outcome& row = study.rows[run];
  if (std::isnan(row.objective) && way > 0) return false;
  if (way == 0) row = {.status = Status::error, .wall_seconds = 0.01, .cpu_seconds = 0.01};
  if (way == 1)
    row = {
        row.run,  row.status, row.wall_seconds, row.cpu_seconds, row.objective + 5 * study.sign(),
        row.bound};
  if (way == 2 || way == 3) {
    row.status = Status::timeout;
    row.wall_seconds = std::max(row.wall_seconds, way == 2 ? 1.05 : 1.5);
  }
  if (way < 4) return true;
  const std::size_t slots = study.rows.size() / study.job.blocks[0].count;
  row.bound = row.objective;
  row.optimal = true;
  return std::ranges::any_of(
      std::span(study.rows).subspan(run / slots * slots, slots),
      [&](const Outcome& other) { return RunOrder(study.job).beats(other.objective, row.bound); });
}

std::size_t place_of(const Contest& contest, std::size_t entry) {
  return std::ranges::find(contest.places(), entry, &Contest::Place::entry) -
         contest.places().begin();
}

bool is_winner(const Contest& contest, std::size_t entry) {
  return contest.has_winner() && place_of(contest, entry) == 0;
}

void expect_no_gain(const Dataset& before, const Dataset& after, std::size_t entry) {
  const Contest old(before);
  const Contest now(after);
  EXPECT_GE(place_of(now, entry), place_of(old, entry));
  EXPECT_GE(now.mean_rank(place_of(now, entry)), old.mean_rank(place_of(old, entry)));
  EXPECT_LE(is_winner(now, entry), is_winner(old, entry));
  const std::string label = before.job().entries[entry].label;
  for (const char* metric : {"objective", "gap", "proven", "par2", "time"}) {
    const TableSpec pair{.metric = metric, .algorithms = {label, entry == 0 ? "a1" : "a0"}};
    const Comparison was = compare(before, pair);
    const Comparison is = compare(after, pair);
    EXPECT_LE(is.wins, was.wins) << metric;
    EXPECT_GE(is.losses, was.losses) << metric;
  }
}

TEST(OrderOfRuns, DoingWorseNeverHelps) {
  const testing::ScratchFolder folder;
  Random random(1);
  for (int trial = 0; trial < 500 && !HasFailure(); ++trial) {
    SCOPED_TRACE(trial);
    Study study = random_study(random);
    const Dataset before = study.data();
    const std::size_t run = random.below(study.rows.size());
    if (!harm(study, run, trial % 5)) continue;
    const Dataset after = study.data();
    expect_no_gain(before, after, before.entry_of(run));
    // A run that fails or worsens after the moment had not done so yet.
    if (trial % 5 > 1) expect_no_gain(before.as_of(0.25), after.as_of(0.25), before.entry_of(run));
  }
}

TEST(OrderOfRuns, RanksAreThoseOfTheDefinition) {
  const testing::ScratchFolder folder;
  Random random(2);
  for (int trial = 0; trial < 100; ++trial) {
    const Dataset data = random_study(random).data();
    const Contest contest(data);
    for (const Contest::Place& place : contest.places()) {
      decltype(place.ranks) ranks{};
      for (std::size_t pair = 0; pair < data.instances() * contest.places().size(); ++pair) {
        const std::size_t instance = pair % data.instances();
        const std::size_t other = pair / data.instances();
        const Lead lead = data.order().compare(*data.standing(instance, place.entry),
                                               *data.standing(instance, other));
        for (const Depth depth : all_depths)
          ranks[static_cast<int>(depth)] += other == place.entry ? 1 : 0.5 * (1 - lead.at(depth));
      }
      ASSERT_EQ(place.ranks, ranks) << trial;
    }
  }
}

TEST(OrderOfRuns, IsTheDocumentedChain) {
  const std::vector<RunFigures> chain{{.status = Status::crash},
                                      {.status = Status::timeout},
                                      {.objective = 6, .optimal = true},
                                      {.status = Status::timeout, .objective = 5},
                                      {.objective = 5, .cpu_seconds = 9},
                                      {.objective = 5, .optimal = true, .cpu_seconds = 2},
                                      {.objective = 5, .optimal = true, .cpu_seconds = 1}};
  const RunOrder order{Job()};
  const auto sign = [&](const RunFigures& one, const RunFigures& other) {
    return order.compare(Standing::of(one), Standing::of(other)).sign;
  };
  for (std::size_t one = 0; one < chain.size(); ++one) {
    for (std::size_t other = 0; other < chain.size(); ++other)
      EXPECT_EQ(sign(chain[one], chain[other]), one > other ? 1 : one < other ? -1 : 0);
  }
  EXPECT_EQ(sign(chain[0], {.objective = 1, .optimal = true, .is_disproved = true}), 0);
  EXPECT_EQ(sign(chain[3], {.status = Status::timeout, .objective = 5, .cpu_seconds = 7}), 0);
}

TEST(OrderOfRuns, NamesAndTheJobsOrderChangeNothing) {
  const testing::ScratchFolder folder;
  Random random(3);
  const auto verdict = [](const Study& study) {
    const Dataset data = study.data();
    const Contest contest(data);
    std::vector<std::string> commands{contest.has_winner() ? "won" : "level"};
    for (const Contest::Place& place : contest.places())
      commands.push_back(study.job.entries[place.entry].command[0]);
    return std::pair(commands, contest.friedman_test().adjusted_p_values);
  };
  for (int trial = 0; trial < 100; ++trial) {
    Study study = random_study(random);
    const auto first = verdict(study);
    std::ranges::reverse(study.rows);
    std::ranges::reverse(study.job.entries);
    for (int place = 0; Entry & entry : study.job.entries)
      entry.label = "b" + std::to_string(++place);
    ASSERT_EQ(verdict(study), first) << trial;
  }
}

TEST(OrderOfRuns, NoiseIsSeldomASureLead) {
  const testing::ScratchFolder folder;
  Random random(4);
  for (const std::size_t algorithms : {2, 10}) {
    constexpr int reports = 200;
    int claims = 0;
    for (int trial = 0; trial < reports; ++trial) {
      Study study(algorithms, 20, 1, Sense::minimise);
      for (Outcome& row : study.rows) row.objective = static_cast<double>(random.between(1, 1000));
      const Dataset data = study.data();
      const Contest contest(data);
      const bool in_ranks =
          algorithms > 2 &&
          std::ranges::min(contest.friedman_test().adjusted_p_values) < significance;
      const bool in_words =
          std::ranges::any_of(findings_of(data, contest), [](const std::string& sentence) {
            return sentence.find("unlikely") != std::string::npos;
          });
      claims += in_ranks || in_words ? 1 : 0;
    }
    EXPECT_LE(claims, reports * 6 / 100) << algorithms;
  }
}

TEST(OrderOfRuns, AnAnswerWithinTheAllowanceCountsAndItsProofDoesNot) {
  const testing::ScratchFolder folder;
  Study study(4, 1, 1, Sense::minimise);
  for (int run = 0; const double seconds : {0.9, 1.05, 1.2, 1.2}) {
    study.rows[run++] = {.status = Status::timeout,
                         .wall_seconds = 1.9,
                         .objective = 3,
                         .bound = 3,
                         .optimal = true,
                         .origin = Origin(),
                         .trace = {{0.1, 7, 1}, {seconds, 3, 3}}};
  }
  study.rows[3].trace.clear();
  const auto figures = [&](const char* metric) {
    std::vector<double> row = score(study.data(), {.metric = metric}).values;
    return row;
  };
  using ::testing::ElementsAre;
  EXPECT_THAT(figures("objective"), ElementsAre(3, 3, 7));
  EXPECT_THAT(figures("par2"), ElementsAre(1, 2, 2, 2));
  EXPECT_EQ(study.data().late_runs().size(), 2);
  study.job.limits.allowance = 1;
  EXPECT_THAT(figures("objective"), ElementsAre(3, 3, 3, 3));
  EXPECT_THAT(figures("proven"), ElementsAre(100, 0, 0, 0));
}

}  // namespace
}  // namespace fairgrid
