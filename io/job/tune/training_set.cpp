#include "io/job/tune/training_set.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <set>

#include "algorithms/core/names.hpp"

namespace fairgrid {
namespace {

/// The block must have only one value on that axis.
std::optional<std::string> column_of(const InstanceBlock& block, const std::string& key) {
  if (key == "source") return block.file ? block.file->source : "generated";
  if (const Value* tag = block.tags.find(key)) return to_text(*tag);
  const auto axis = std::ranges::find(block.axes, key, &Axis::name);
  return axis == block.axes.end() ? std::nullopt : std::optional(to_text(axis->values.at(0)));
}

bool is_among(const std::optional<std::string>& value, const TomlValue& wanted) {
  return value && std::ranges::any_of(wanted.items(), [&](const TomlValue& item) {
           const std::string pattern = to_text(item.scalar());
           return pattern == *value || ::fnmatch(pattern.c_str(), value->c_str(), 0) == 0;
         });
}

void split_along(const std::string& key, std::vector<InstanceBlock>& blocks) {
  for (const InstanceBlock& block : std::exchange(blocks, {})) {
    const std::size_t axis = std::ranges::find(block.axes, key, &Axis::name) - block.axes.begin();
    if (axis == block.axes.size()) {
      blocks.push_back(block);
      continue;
    }
    for (const Value& value : block.axes[axis].values)
      blocks.emplace_back(block).axes[axis].values = {value};
  }
}

void require_some_instance(const TomlValue& wanted, const Job& job) {
  std::set<std::string> values;
  for (const InstanceBlock& block : job.blocks) {
    const std::optional<std::string> value = column_of(block, wanted.key());
    if (is_among(value, wanted)) return;
    if (value) values.insert(*value);
  }
  const std::string first = wanted.items().empty() ? "" : to_text(wanted.items()[0].scalar());
  wanted.fail("the training set is empty: " +
              unknown_name(wanted.key(), first, {values.begin(), values.end()}));
}

}  // namespace

void set_training_instances_aside(const std::vector<TomlValue>& conditions, Job& job) {
  if (conditions.empty()) return;
  std::vector<std::string> keys = names_of(job.grid);
  keys.emplace_back("source");
  for (const TomlValue& condition : conditions) {
    for (const TomlValue& wanted : condition.members()) {
      if (std::ranges::count(keys, wanted.key()) == 0)
        wanted.fail("the training set is empty: " +
                    unknown_name("tag or grid parameter", wanted.key(), keys));
      split_along(wanted.key(), job.blocks);
      require_some_instance(wanted, job);
    }
  }
  std::set<std::uint64_t> trained_files;
  for (InstanceBlock& block : std::exchange(job.blocks, {})) {
    bool is_for_training = false;
    for (std::size_t index = 0; index < conditions.size(); ++index) {
      const auto holds = [&](const TomlValue& wanted) {
        return is_among(column_of(block, wanted.key()), wanted);
      };
      if (!std::ranges::all_of(conditions[index].members(), holds)) continue;
      job.tunings[index].blocks.push_back(block);
      is_for_training = true;
    }
    if (is_for_training && block.file) trained_files.insert(block.file->content);
    if (!is_for_training) job.blocks.push_back(std::move(block));
  }
  for (std::size_t index = 0; index < conditions.size(); ++index) {
    if (job.tunings[index].blocks.empty())
      conditions[index].fail("the training set is empty: no instance has all of these values");
  }
  // A test on an instance that the winner was trained on would flatter it.
  std::erase_if(job.blocks, [&](const InstanceBlock& block) {
    return block.file && trained_files.contains(block.file->content);
  });
  if (job.blocks.empty()) {
    conditions.back().fail(
        "the test set is empty: every instance is for training, or has the same "
        "contents as one that is; add some that 'on' does not name");
  }
}

}  // namespace fairgrid
