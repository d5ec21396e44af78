#include "engine/analysis/families.hpp"

#include <algorithm>

#include "algorithms/core/utf8.hpp"

namespace fairgrid {
namespace {

/// What it runs, and either its values of the parameters or those of its others.
std::string signature(const Entry& entry, const std::vector<std::string>& parameters,
                      bool is_of_those) {
  std::string text = entry.algorithm;
  for (const ProgramPart& part : entry.program) {
    if (part.kind == ProgramPart::Kind::code) text += '\n' + part.name;
  }
  for (const auto& [name, value] : entry.parameters) {
    const bool is_among = std::ranges::count(parameters, name) > 0;
    text += '\n' + name + (is_among == is_of_those ? '=' + to_text(value) : "");
  }
  return text;
}

std::string family_name(const Job& job, const Family& family,
                        const std::vector<std::string>& parameters) {
  const std::string& first = job.entries[family.entries[0]].label;
  if (family.entries.size() == 1) return first;
  std::size_t start = first.size();
  std::size_t end = first.size();
  for (const std::size_t index : family.entries) {
    const Entry& entry = job.entries[index];
    const std::string& label = entry.label;
    const std::size_t same = std::ranges::mismatch(label, first).in1 - label.begin();
    const std::size_t same_end =
        std::mismatch(label.rbegin(), label.rend(), first.rbegin(), first.rend()).first -
        label.rbegin();
    start = std::min(start, same);
    end = std::min(end, same_end);
    // The star stands for whole values, though 10 and 100 start and end alike.
    for (const std::string& name : parameters) {
      if (label == first || !entry.parameters.has(name)) continue;
      const std::string value = to_text(*entry.parameters.find(name));
      const std::size_t at = label.rfind(value, same);
      if (at == std::string::npos || at + value.size() < same) continue;
      start = std::min(start, at);
      end = std::min(end, label.size() - at - value.size());
    }
  }
  const std::size_t rest = std::max(start, first.size() - end);
  return std::string(utf8_part(first, 0, start)) + '*' +
         std::string(utf8_part(first, rest, first.size()));
}

}  // namespace

std::vector<Family> families_of(const Job& job, std::span<const std::size_t> entries,
                                const std::vector<std::string>& parameters) {
  std::vector<Family> families;
  std::map<std::string, int> namesakes;
  std::map<std::pair<std::string, int>, std::size_t> places;
  for (const std::size_t index : entries) {
    const Entry& entry = job.entries[index];
    const bool varies = std::ranges::any_of(
        parameters, [&](const std::string& name) { return entry.parameters.has(name); });
    const std::string kin = varies ? signature(entry, parameters, false) : entry.label;
    // Two blocks may give one program the same values.
    const int turn = namesakes[kin + signature(entry, parameters, true)]++;
    const auto [place, is_new] = places.emplace(std::pair(kin, turn), families.size());
    (is_new ? families.emplace_back() : families[place->second]).entries.push_back(index);
  }
  for (Family& family : families) {
    const std::string name = family_name(job, family, parameters);
    const bool is_taken = std::ranges::count(families, name, &Family::name) > 0;
    family.name = is_taken || name == "*" ? job.entries[family.entries[0]].label + " etc." : name;
  }
  return families;
}

}  // namespace fairgrid
