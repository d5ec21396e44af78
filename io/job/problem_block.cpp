#include "io/job/problem_block.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "io/job/command_keys.hpp"
#include "io/job/plan.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

std::vector<std::string> placeholders_of(const std::vector<std::string>& words) {
  std::vector<std::string> names;
  for (const std::string& word : words) {
    for (std::string& name : placeholders_in(word)) {
      if (std::ranges::count(names, name) == 0) names.push_back(std::move(name));
    }
  }
  return names;
}

/// An integer column keeps -1 for a missing value, so negative numbers go into a real one.
Parameter parameter_for(const std::string& name, const std::vector<TomlValue>& instances) {
  bool whole = true;
  bool numeric = true;
  for (const TomlValue& block : instances) {
    const auto given = block.find(name);
    if (!given) continue;
    for (const Value& value : given->axis(nullptr).values) {
      const auto* integer = std::get_if<std::int64_t>(&value);
      whole = whole && integer != nullptr && *integer >= 0;
      numeric = numeric && (integer != nullptr || std::holds_alternative<double>(value));
    }
  }
  const std::string summary = "a placeholder of generate";
  if (whole) return Parameter::integer(name, summary, 0, INT64_MAX);
  return numeric ? Parameter::real(name, summary, -1e308, 1e308) : Parameter::text(name, summary);
}

/// A command, or a function that gets these values.
std::vector<std::string> read_program(const TomlValue& given, const Job& job,
                                      const std::vector<std::string>& values = {}) {
  if (given.is_list()) return read_words(given);
  if (given.is_table()) given.allow_keys({"function"});
  return read_function(given.is_table() ? given.at("function") : given, job, values);
}

std::vector<std::string> keys_to_generate_from(const std::vector<TomlValue>& instances) {
  std::vector<std::string> keys{"seed"};
  for (const TomlValue& block : instances) {
    if (block.find("files")) continue;
    for (const TomlValue& member : block.members()) keys.push_back(member.key());
  }
  for (const char* key : {"count", "tags", "attributes"}) std::erase(keys, key);
  return keys;
}

std::vector<Parameter> read_grid(const TomlValue& generate, const std::vector<std::string>& words,
                                 const std::vector<TomlValue>& instances,
                                 std::vector<std::string>& notes) {
  std::vector<std::string> names = placeholders_of(words);
  for (const TomlValue& block : instances) {
    for (const TomlValue& member : block.members()) {
      if (names_variable(words, member.key()) && std::ranges::count(names, member.key()) == 0 &&
          member.key() != "count" && member.key() != "files")
        names.push_back(member.key());
    }
  }
  if (std::erase(names, "seed") == 0 && !names_variable(words, "seed")) {
    notes.push_back(generate.place() +
                    ": generate has no {seed}, so a cell's replicates are all one instance");
  }
  std::erase(names, "scratch");
  std::vector<Parameter> grid;
  grid.reserve(names.size());
  for (const std::string& name : names) grid.push_back(parameter_for(name, instances));
  return grid;
}

Sense read_sense(const TomlValue& sense) {
  const std::string word = sense.text();
  if (word == "min" || word == "minimise" || word == "minimize") return Sense::minimise;
  if (word == "max" || word == "maximise" || word == "maximize") return Sense::maximise;
  if (word == "decide") return Sense::minimise;
  sense.fail(fmt::format(R"(sense must be "min", "max" or "decide", not '{}')", word));
}

std::vector<ProgramPart> parts_of(const TomlValue& table, const std::string& key,
                                  const std::vector<std::string>& words,
                                  Fingerprinter& fingerprinter, std::vector<std::string>& notes) {
  std::vector<ProgramPart> parts;
  if (!words.empty()) parts = fingerprinter.named_by(words);
  for (const ProgramPart& part : parts) {
    if (part.value == absent_part)
      notes.push_back(fmt::format("{}: {} names {}, which is not there", table.at(key).place(), key,
                                  part.name));
  }
  parts.push_back({.kind = ProgramPart::Kind::setting,
                   .name = "the problem's key '" + key + "'",
                   .value = hex_text(hash_of(join(words, "\n")))});
  for (ProgramPart& part : parts) {
    part.generates = key == "generate";
    if (!part.generates) part.role = ProgramPart::Role::checking;
  }
  return parts;
}

}  // namespace

Problem read_own_problem(const TomlValue& table, const std::vector<TomlValue>& instances, Job& job,
                         std::vector<std::string>& notes) {
  table.allow_keys({"name", "sense", "check", "generate", "metrics", "watch", "revision",
                    "check_time", "generate_time", "tolerance"});
  Problem problem{.name = table.at("name").text(), .sense = read_sense(table.at("sense"))};
  if (problem.name.empty()) table.at("name").fail("the problem's name is empty");
  job.is_decision = table.at("sense").text() == "decide";
  OwnProblem& own = job.own.emplace();
  if (const auto check = table.find("check")) {
    own.check = read_program(*check, job);
    note_unknown_placeholders(*check, own.check, {"instance", "solution", "scratch", "folder"},
                              notes);
  }
  if (const auto metrics = table.find("metrics")) {
    if (own.check.empty()) metrics->fail("these metrics are the check's, and there is no check");
    problem.metrics = read_metrics(*metrics);
    own.metrics = names_of(problem.metrics);
  }
  if (const auto generate = table.find("generate")) {
    own.generate = read_program(*generate, job, keys_to_generate_from(instances));
    problem.grid = read_grid(*generate, own.generate, instances, notes);
    problem.metrics.push_back({checksum_metric});
  }
  if (const auto revision = table.find("revision"))
    problem.generator_revision = revision->integer(0, INT32_MAX);
  if (const auto tolerance = table.find("tolerance")) {
    job.tolerance = std::get<double>(tolerance->blame(
        [&] { return Parameter::real("tolerance", "", 0, 0.5).accept(tolerance->scalar()); }));
  }
  read_check_times(table, job);
  return problem;
}

void read_check_times(const TomlValue& table, Job& job) {
  if (const auto time = table.find("check_time")) job.check_seconds = time->duration();
  if (const auto time = table.find("generate_time")) job.generate_seconds = time->duration();
}

void add_problem_programs(const TomlValue& table, Fingerprinter& fingerprinter, Job& job,
                          std::vector<std::string>& notes) {
  std::vector<ProgramPart> parts = parts_of(table, "check", job.own->check, fingerprinter, notes);
  std::ranges::move(parts_of(table, "generate", job.own->generate, fingerprinter, notes),
                    std::back_inserter(parts));
  parts.push_back({.kind = ProgramPart::Kind::setting,
                   .name = "the problem's sense",
                   .value = job.sense_name()});
  const std::size_t before_the_checks = parts.size();
  parts.push_back({.kind = ProgramPart::Kind::setting,
                   .name = std::string(tolerance_part),
                   .value = fmt::format("{}", job.tolerance)});
  parts.push_back({.kind = ProgramPart::Kind::setting,
                   .name = "the problem's key 'metrics'",
                   .value = reading_value({}, job.own->metrics)});
  for (ProgramPart& part : std::span(parts).subspan(before_the_checks))
    part.role = ProgramPart::Role::checking;
  if (const auto watch = table.find("watch")) apply_watch(*watch, fingerprinter, parts);
  // Should a watched file be the generator's, the instances' checksums tell.
  for (ProgramPart& part : parts) {
    if (part.kind == ProgramPart::Kind::pattern) part.role = ProgramPart::Role::checking;
  }
  for (Entry& entry : job.entries) {
    for (const ProgramPart& part : parts) {
      if (std::ranges::count(entry.program, part.name, &ProgramPart::name) == 0)
        entry.program.push_back(part);
    }
  }
}

}  // namespace fairgrid
