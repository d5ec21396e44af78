#include "io/results/trials.hpp"

#include <set>

#include "io/results/flat_table.hpp"

namespace fairgrid {
namespace {

template <class Held>
using TrialFields = std::vector<std::pair<const char*, Held Trial::*>>;

// Journals hold the fields in this order.
const TrialFields<std::string> trial_texts{
    {"algorithm", &Trial::algorithm},   {"purpose", &Trial::purpose},
    {"parameters", &Trial::parameters}, {"key", &Trial::key},
    {"conditions", &Trial::conditions}, {"instance", &Trial::instance},
    {"source", &Trial::source},         {"status", &Trial::status},
    {"verdict", &Trial::verdict},       {"message", &Trial::message}};
const TrialFields<std::int64_t> trial_integers{
    {"candidate", &Trial::candidate}, {"seed", &Trial::seed}, {"optimal", &Trial::optimal}};
const TrialFields<double> trial_reals{{"goal", &Trial::goal},
                                      {"objective", &Trial::objective},
                                      {"bound", &Trial::bound},
                                      {"cpu_seconds", &Trial::cpu_seconds},
                                      {"wall_seconds", &Trial::wall_seconds},
                                      {"cap_seconds", &Trial::cap_seconds}};

}  // namespace

void append_trial(std::string& records, const Trial& trial) {
  std::string record;
  for (const auto& [name, field] : trial_texts) put_counted(record, trial.*field);
  for (const auto& [name, field] : trial_integers) put(record, trial.*field);
  for (const auto& [name, field] : trial_reals) put(record, trial.*field);
  put_counted(records, record);
}

Trial read_trial(std::string_view record) {
  ByteReader reader(record);
  Trial trial;
  for (const auto& [name, field] : trial_texts) trial.*field = reader.counted_text();
  for (const auto& [name, field] : trial_integers) trial.*field = reader.take<std::int64_t>();
  for (const auto& [name, field] : trial_reals) trial.*field = reader.take<double>();
  return trial;
}

void write_trials(const hdf5::Handle& file, const std::vector<Trial>& trials) {
  if (trials.empty()) return;
  RowLayout layout;
  for (const auto& [name, field] : trial_texts) {
    std::size_t bytes = 1;
    for (const Trial& trial : trials) bytes = std::max(bytes, (trial.*field).size());
    layout.add(name, Field::Kind::text, bytes);
  }
  for (const auto& [name, field] : trial_integers) layout.add(name, Field::Kind::integer);
  for (const auto& [name, field] : trial_reals) layout.add(name, Field::Kind::real);
  TableWriter table(file, "trials", layout, trials.size());
  std::set<std::tuple<std::string_view, std::string_view, double>> written;
  for (const Trial& trial : trials) {
    if (!written.emplace(trial.key, trial.conditions, trial.wall_seconds).second) continue;
    auto column = layout.fields.begin();
    for (const auto& [name, field] : trial_texts) table.set_text(*column++, trial.*field);
    for (const auto& [name, field] : trial_integers) table.set_integer(*column++, trial.*field);
    for (const auto& [name, field] : trial_reals) table.set_real(*column++, trial.*field);
    table.end_row();
  }
  table.finish();
}

std::vector<Trial> read_trials(const hdf5::Handle& file) {
  std::vector<Trial> trials;
  if (!hdf5::has_object(file, "trials")) return trials;
  TableReader table(file, "trials");
  const RowLayout& layout = table.layout();
  for (std::size_t index = 0; index < table.rows(); ++index) {
    const auto [chunk, row] = table.seek(index);
    Trial& trial = trials.emplace_back();
    for (const auto& [name, field] : trial_texts) trial.*field = chunk.text(layout.at(name), row);
    for (const auto& [name, field] : trial_integers)
      trial.*field = chunk.integer(layout.at(name), row);
    for (const auto& [name, field] : trial_reals) trial.*field = chunk.real(layout.at(name), row);
  }
  return trials;
}

}  // namespace fairgrid
