#include "tests/bench/solvers/rcmax.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid::unrelated_machines {
namespace {

void write_matrix(const std::string& path, const Instance& instance) {
  std::ofstream out(path);
  for (int machine = 0; machine < instance.machines; ++machine) {
    for (int job = 0; job < instance.jobs(); ++job)
      out << (job == 0 ? "" : ",") << instance.time(job, machine);
    out << '\n';
  }
}

void run_program(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  pid_t child = 0;
  int status = 0;
  if (posix_spawn(&child, arguments[0], nullptr, nullptr, arguments.data(), environ) != 0 ||
      waitpid(child, &status, 0) != child || status != 0) {
    throw std::runtime_error(words.front() + " failed");
  }
}

/// A header, then m, n, nodes, steps, time, solved, two gaps, the makespan, and machines from 1.
Attempt read_result(const std::string& path, const Instance& instance) {
  std::ifstream in(path);
  std::string line;
  std::getline(std::getline(in, line), line);
  std::istringstream row(line);
  std::vector<std::string> fields;
  for (std::string field; std::getline(row, field, ',');) fields.push_back(field);
  Solution machine_of(instance.jobs());
  for (int job = 0; job < instance.jobs(); ++job)
    machine_of[job] = std::stoi(fields.at(9 + job)) - 1;
  return {check(instance, machine_of).objective, fields[5] == "1", std::stod(fields[4])};
}

}  // namespace

Attempt run_rcmax(const std::string& program, const Instance& instance, double seconds) {
  std::string folder = std::filesystem::temp_directory_path() / "fairgrid-rcmax-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot make " + folder);
  const std::string matrix = folder + "/times.csv";
  const std::string result = folder + "/result.csv";
  write_matrix(matrix, instance);
  std::vector<std::string> words{program, matrix, fmt::format("{}", seconds), "-o", result};
  if (instance.jobs() > 200) words.insert(words.end(), {"-nL", "-nS"});
  run_program(words);
  const Attempt attempt = read_result(result, instance);
  std::filesystem::remove_all(folder);
  return attempt;
}

}  // namespace fairgrid::unrelated_machines
