// Results files with figures that a test chooses.
#pragma once

#include "io/job/job_file.hpp"
#include "io/results/results_writer.hpp"
#include "tests/support/built_in.hpp"

namespace fairgrid::testing {

inline Plan plan_of(const std::string& job) {
  return read_job(decode_text("job.toml", job), all_problems()).plan;
}

/// `rows` are the plan's runs in order, and get their keys here.
inline void store_rows(const std::string& path, const Plan& plan, std::vector<Outcome> rows) {
  OutcomeStore store(".");
  plan.for_each_task([&](Task task) {
    if (plan.run_index(task) >= std::ssize(rows)) return;
    Outcome& row = rows[plan.run_index(task)];
    row.run = plan.run_key(task);
    store.put(row);
  });
  write_results(path, {plan.job()}, {}, store);
}

}  // namespace fairgrid::testing
