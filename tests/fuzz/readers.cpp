// libFuzzer's entry for every reader that we wrote. FUZZ_READER names a problem, "job" or
// "journal". A reader may refuse its input, with an InputError; what it accepts must survive a
// round trip.
#include <cstdlib>
#include <sstream>

#include "algorithms/core/names.hpp"
#include "algorithms/problems.hpp"
#include "io/job/job_file.hpp"
#include "io/results/journal.hpp"
#include "tests/support/built_in.hpp"

namespace fairgrid {
namespace {

void fuzz_instance(const std::string& problem, const std::string& bytes) {
  const Forms& forms = testing::built_in(problem).forms;
  // Tables need these, where other forms may refuse them.
  Settings options;
  for (const auto& [name, value] :
       Settings{{"machines", 3}, {"max_length", 40}, {"capacities", "9,8"}}) {
    if (bytes.size() % 2 == 0 && std::ranges::count(forms.options, name, &Parameter::name) > 0)
      options.set(name, value);
  }
  const std::string json =
      forms.write(testing::read_as(problem, decode_text("in", bytes), options).instance);
  if (json.size() > 100'000) return;
  try {
    if (forms.write(testing::read_as(problem, {"again", json}).instance) != json) std::abort();
  } catch (const InputError&) {
    std::abort();
  }
}

void fuzz_job(const std::string& bytes) {
  static const std::vector<Problem> problems = built_in_problems();
  // A job may name any file, and a fuzzer has no business opening them.
  if (bytes.find("files") != std::string::npos || bytes.find("published") != std::string::npos)
    return;
  const Plan plan = read_job(decode_text("in.toml", bytes), problems).plan;
  if (Plan(job_from_json(job_to_json(plan.job()))).run_key({}) != plan.run_key({})) std::abort();
}

void fuzz_journal(const std::string& bytes) {
  std::istringstream stream(bytes);
  read_journal(stream, [](const Outcome&) {});
  // No mutation gets past the checksums, so what lies behind them is fed directly.
  try {
    Outcome outcome;
    for_each_record(bytes, [&](std::string_view record) { read_record(record, outcome); });
  } catch (const MalformedBytes&) {
    job_from_json(bytes);
  }
}

}  // namespace
}  // namespace fairgrid

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chose the name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace fairgrid;
  static const char* chosen = std::getenv("FUZZ_READER");
  static const std::string reader = chosen == nullptr ? "job" : chosen;
  const std::string bytes(data, size);
  if (reader != "job" && reader != "journal") testing::built_in(reader);
  try {
    if (reader == "job") {
      fuzz_job(bytes);
    } else if (reader == "journal") {
      fuzz_journal(bytes);
    } else {
      fuzz_instance(reader, bytes);
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
