#include "io/job/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "algorithms/core/names.hpp"
#include "io/job/file_pattern.hpp"

namespace fairgrid {
namespace {

using Wanted = std::map<std::string, std::set<std::string>>;

std::optional<std::string> value_in_cell(const Plan& plan, std::uint32_t cell,
                                         const std::string& key) {
  if (key == "source") return std::string(plan.source(cell));
  const Settings parameters = plan.parameters(cell);
  return parameters.has(key) ? std::optional(to_text(*parameters.find(key))) : std::nullopt;
}

std::set<std::string> values_of(const Plan& plan, const std::string& key) {
  std::set<std::string> values;
  if (key == "algorithm") {
    for (const Entry& entry : plan.job().entries) values.insert({entry.label, entry.algorithm});
    values.erase("");
    return values;
  }
  if (is_entry_parameter(plan.job(), key)) {
    for (const Entry& entry : plan.job().entries) {
      if (const Value* value = entry.parameters.find(key)) values.insert(to_text(*value));
    }
    return values;
  }
  std::vector<std::string> keys = names_of(plan.job().grid);
  keys.insert(keys.end(), {"algorithm", "source"});
  std::ranges::move(names_of(plan.job().parameter_columns()), std::back_inserter(keys));
  if (std::ranges::count(keys, key) == 0)
    throw InputError("--only: " + unknown_name("key", key, keys));
  for (std::uint32_t cell = 0; cell < plan.cells().size(); ++cell) {
    if (const auto value = value_in_cell(plan, cell, key)) values.insert(*value);
  }
  return values;
}

Wanted read_only(const Plan& plan, const std::vector<std::string>& only) {
  Wanted wanted;
  for (const std::string& setting : only) {
    auto [key, rest] = split_setting(setting);
    const std::set<std::string> valid = values_of(plan, key);
    // A comma separates values, unless it is part of a label.
    for (bool is_last = false; !is_last;) {
      const std::string first = valid.contains(rest) ? rest : rest.substr(0, rest.find(','));
      std::ranges::move(names_matching(first, {valid.begin(), valid.end()}, key, "--only: "),
                        std::inserter(wanted[key], wanted[key].end()));
      is_last = first.size() == rest.size();
      rest.erase(0, first.size() + 1);
    }
  }
  return wanted;
}

/// A name stands for all of an algorithm's entries, unless it is itself a label.
std::vector<bool> wanted_entries(const Job& job, const Wanted& wanted) {
  const auto names = wanted.find("algorithm");
  const std::vector<std::string> labels = job.labels();
  std::vector<bool> entries;
  entries.reserve(labels.size());
  for (const Entry& entry : job.entries) {
    const bool is_named = names == wanted.end() || names->second.contains(entry.label) ||
                          (names->second.contains(entry.algorithm) &&
                           std::ranges::count(labels, entry.algorithm) == 0);
    entries.push_back(is_named && std::ranges::all_of(wanted, [&](const auto& condition) {
                        const Value* value = entry.parameters.find(condition.first);
                        return !is_entry_parameter(job, condition.first) ||
                               (value != nullptr && condition.second.contains(to_text(*value)));
                      }));
  }
  if (std::ranges::count(entries, true) == 0)
    throw InputError("--only: no algorithm of the job has all of these values");
  return entries;
}

}  // namespace

bool is_entry_parameter(const Job& job, const std::string& key) {
  const bool is_of_instances = key == "source" || key == "replicate" || key == "instance" ||
                               std::ranges::count(job.grid, key, &GridColumn::name) > 0;
  return !is_of_instances && key != "algorithm" &&
         std::ranges::any_of(job.entries,
                             [&](const Entry& entry) { return entry.parameters.has(key); });
}

std::vector<std::string> names_matching(const std::string& pattern,
                                        const std::vector<std::string>& names,
                                        std::string_view what, const std::string& context) {
  if (std::ranges::count(names, pattern) > 0) return {pattern};
  std::vector<std::string> matching;
  std::ranges::copy_if(names, std::back_inserter(matching),
                       [&](const std::string& name) { return matches_pattern(pattern, name); });
  if (matching.empty()) throw InputError(context + unknown_name(what, pattern, names));
  return matching;
}

std::pair<std::string, std::string> split_setting(std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos) {
    throw InputError(fmt::format("expected KEY=VALUE, not '{}'", text));
  }
  return {std::string(text.substr(0, equals)), std::string(text.substr(equals + 1))};
}

Shard parse_shard(std::string_view text) {
  Shard shard{-1, 0};
  const char* end = text.data() + text.size();
  const char* at = std::from_chars(text.data(), end, shard.index).ptr;
  if (at != end && *at == '/') at = std::from_chars(at + 1, end, shard.count).ptr;
  if (at != end || shard.index < 0 || shard.index >= shard.count) {
    throw InputError(fmt::format("--shard takes I/N with I from 0 to N - 1, not '{}'", text));
  }
  return shard;
}

std::vector<bool> select_runs(const Plan& plan, const Slice& slice) {
  Wanted wanted = read_only(plan, slice.only);
  const std::vector<bool> entries = wanted_entries(plan.job(), wanted);
  std::erase_if(wanted, [&](const auto& condition) {
    return condition.first == "algorithm" || is_entry_parameter(plan.job(), condition.first);
  });
  std::vector<bool> cells(plan.cells().size());
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    cells[cell] = std::ranges::all_of(wanted, [&](const auto& condition) {
      const auto value = value_in_cell(plan, cell, condition.first);
      return value && condition.second.contains(*value);
    });
  }
  if (std::ranges::count(cells, true) == 0) {
    throw InputError("--only: no instance of the job has all of these values");
  }

  const Shard shard = slice.shard.value_or(Shard{});
  std::vector<bool> selected;
  selected.reserve(plan.runs());
  plan.for_each_task([&](Task task) {
    selected.push_back(cells[task.cell] && entries[plan.slots()[task.slot].entry] &&
                       task.replicate < slice.replicates.value_or(INT64_MAX) &&
                       plan.instance_index(task) % shard.count == shard.index);
  });
  return selected;
}

}  // namespace fairgrid
