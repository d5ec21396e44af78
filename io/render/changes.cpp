#include "io/render/changes.hpp"

#include <fmt/format.h>

#include <array>
#include <span>

#include "io/render/times.hpp"
#include "io/text/escape.hpp"
#include "io/text/json_output.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

struct ChangeKind {
  const char* key;
  const char* words;
  std::vector<Change> LabelChanges::*list;
  bool is_of_time = false;
};

constexpr std::array<ChangeKind, 6> change_kinds{
    {{"better", "better", &LabelChanges::better},
     {"worse", "worse", &LabelChanges::worse},
     {"faster", "faster", &LabelChanges::faster, true},
     {"slower", "slower", &LabelChanges::slower, true},
     {"proofs_gained", "newly proven", &LabelChanges::proofs_gained},
     {"proofs_lost", "no longer proven", &LabelChanges::proofs_lost}}};

std::string side_text(const Change::Side& side, const ChangeKind& kind) {
  if (kind.is_of_time) return time_text(side.seconds);
  if (!side.failed && !side.verdict.empty()) return side.verdict;
  return side.failed      ? "failed"
         : side.objective ? fmt::format("{}", *side.objective)
                          : "no solution";
}

std::string label_text(const LabelChanges& changes) {
  constexpr std::size_t most_shown = 10;
  std::string text =
      fmt::format("{}, on {}: {} better, {} worse, {} faster, {} slower\n", one_line(changes.label),
                  count_text(changes.instances, "instance"), changes.better.size(),
                  changes.worse.size(), changes.faster.size(), changes.slower.size());
  if (!changes.regression.empty()) {
    text += "  It got worse: " + changes.regression + '\n';
  } else if (!changes.worse.empty() || !changes.proofs_lost.empty()) {
    text += "  What got worse is within noise or the threshold\n";
  }
  if (changes.p_value < 1)
    text += fmt::format("  Wilcoxon's test of the objectives: p = {:.4g}\n", changes.p_value);
  if (changes.time_ratio)
    text += fmt::format("  It takes {:.2f} times the CPU time that it did, in the geometric mean\n",
                        *changes.time_ratio);
  for (const ChangeKind& kind : change_kinds) {
    const std::vector<Change>& list = changes.*kind.list;
    for (const Change& change : std::span(list).first(std::min(list.size(), most_shown))) {
      text += fmt::format("  {} on {}: {} -> {}\n", kind.words, one_line(change.instance),
                          side_text(change.before, kind), side_text(change.after, kind));
    }
    if (list.size() > most_shown)
      text += fmt::format("  {} on {} more, which --json lists\n", kind.words,
                          list.size() - most_shown);
  }
  return text;
}

Json side_json(const Change::Side& side) {
  return JsonObject{{"objective", json_figure(side.objective)},
                    {"cpu_seconds", side.seconds},
                    {"failed", side.failed},
                    {"verdict", side.verdict}};
}

}  // namespace

std::string changes_text(const Changes& changes) {
  std::string text;
  for (const LabelChanges& label : changes.labels) text += label_text(label);
  for (const std::string& note : changes.notes) text += one_line(note) + '\n';
  return text;
}

std::string changes_json(const Changes& changes) {
  JsonObject whole;
  for (const ChangeKind& kind : change_kinds) {
    std::size_t total = 0;
    for (const LabelChanges& label : changes.labels) total += (label.*kind.list).size();
    whole.set(kind.key, total);
  }
  std::vector<Json> labels;
  for (const LabelChanges& label : changes.labels) {
    JsonObject one{{"label", label.label},
                   {"instances", label.instances},
                   {"p_value", json_figure(label.p_value)},
                   {"time_ratio", json_figure(label.time_ratio)},
                   {"regression", label.regression.empty() ? Json() : Json(label.regression)}};
    for (const ChangeKind& kind : change_kinds) {
      std::vector<Json> list;
      for (const Change& change : label.*kind.list) {
        list.push_back(JsonObject{{"instance", change.key},
                                  {"name", change.instance},
                                  {"old", side_json(change.before)},
                                  {"new", side_json(change.after)}});
      }
      one.set(kind.key, list);
    }
    labels.push_back(one);
  }
  whole.set("labels", labels);
  whole.set("notes", changes.notes);
  return whole.line();
}

}  // namespace fairgrid
