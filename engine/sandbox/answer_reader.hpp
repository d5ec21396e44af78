#pragma once

#include "engine/process/command.hpp"
#include "engine/sandbox/held_objects.hpp"
#include "engine/sandbox/json_answer.hpp"
#include "engine/sandbox/object_scanner.hpp"

namespace fairgrid {

/// Finds a command's answer in its output: the last JSON object with a solution or a verdict, any
/// bound printed after it, and the last value of each metric. Everything else is logging.
class AnswerReader : public OutputReader {
 public:
  using Listener = std::function<void(double seconds, const CommandAnswer&)>;

  AnswerReader(AnswerKeys keys, std::size_t largest_answer, Limits limits = {});

  void read(std::string_view bytes, double seconds) override;
  [[nodiscard]] bool has_answer() const override { return has_answer_; }

  /// Parses what has come, once the command has ended. The listener gets each answer in turn. A
  /// command that was ended at its time limit may leave its last one unfinished.
  void digest(const CommandEnd& end, const Listener& listener = {});
  /// Throws InputError if there is none, or if the last one is faulty.
  CommandAnswer answer(const CommandEnd& end);
  /// Adds the last value of each metric.
  void add_metrics(CommandAnswer& answer) const;

 private:
  [[nodiscard]] HeldObjects::Keys keys_in(std::string_view object) const;
  void hold(std::string_view object, bool whole);
  void consider(const HeldObjects::Object& object, const Listener& listener);

  AnswerKeys keys_;
  std::size_t largest_answer_;
  ObjectScanner scanner_;
  HeldObjects held_;
  double seconds_ = 0;
  bool has_answer_ = false;

  std::optional<CommandAnswer> answer_;
  std::map<std::string, Value> last_values_;
  /// What is wrong with a later answer than `answer_`.
  std::optional<std::string> fault_;
};

}  // namespace fairgrid
