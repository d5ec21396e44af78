#include "engine/tuning/race.hpp"

#include <gtest/gtest.h>

namespace fairgrid {
namespace {

const std::vector<Dimension> race_dimensions{
    {.name = "x", .kind = Dimension::Kind::real, .low = "0", .high = "1"},
    {.name = "y", .kind = Dimension::Kind::real, .low = "0", .high = "1"},
    {.name = "idle", .kind = Dimension::Kind::real, .low = "0", .high = "1"}};
const std::vector<std::string> nothing_forbidden;

/// The leader's values after so many runs.
std::vector<double> race_for(int runs, Race::Rules rules, const auto& score_of) {
  const Space space(race_dimensions, nothing_forbidden);
  Race race(space, {}, rules);
  while (!race.round().empty()) {
    for (const Wish& wish : race.round()) {
      race.score(wish, score_of(race.candidates()[wish.candidate].point.values, wish));
      --runs;
    }
    race.conclude(runs > 0);
  }
  return race.candidates()[race.leader()].point.values;
}

TEST(Racing, FindsTheBestSettingThroughNoiseOnInstancesOfUnlikeSizes) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    Random noise(seed);
    const auto best = race_for(200, {seed}, [&](const auto& values, const Wish& wish) {
      const double miss = std::hypot(values[0] - 0.8, values[1] - 0.15);
      return Score{.cost = (1 + miss + noise.normal(0, 0.02)) * std::pow(10, wish.heat % 4)};
    });
    // The best of 200 random settings, if each were known exactly, would be about 0.035 away.
    EXPECT_LT(std::hypot(best[0] - 0.8, best[1] - 0.15), 0.07) << seed;
  }
}

TEST(Racing, ASettingThatSometimesFailsNeverWins) {
  for (const auto tier : {Score::Tier::failed, Score::Tier::unanswered}) {
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
      const auto best = race_for(150, {seed}, [&](const auto& values, const Wish& wish) {
        if (values[0] > 0.4 && wish.heat % 5 == 4) return Score{tier};
        return Score{.cost = values[0] > 0.4 ? 1 : 1000 - values[0]};
      });
      EXPECT_LE(best[0], 0.4) << seed;
    }
  }
}

TEST(Racing, TheModelLearnsWhichParameterMatters) {
  Random random(1);
  const auto draw = [&] { return std::vector{random.real(), random.real(), random.real()}; };
  std::vector<Surrogate::Observation> observations(40);
  for (auto& [places, score, runs] : observations) {
    places = draw();
    score = std::sin(6 * places[0]);
  }
  Surrogate model(race_dimensions);
  for (int fits = 0; fits < 3; ++fits) model.fit(observations);
  for (int tries = 0; tries < 20; ++tries) {
    const std::vector<double> places = draw();
    EXPECT_NEAR(model.hope_for(places, 0), std::sin(6 * places[0]), 0.1);
    EXPECT_LT(model.hope_for(places, 1), model.hope_for(places, 0));
  }
}

}  // namespace
}  // namespace fairgrid
