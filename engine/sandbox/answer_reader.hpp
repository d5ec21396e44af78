#pragma once

#include "engine/process/command.hpp"
#include "engine/sandbox/held_objects.hpp"
#include "engine/sandbox/object_scanner.hpp"

namespace fairgrid {

/// Finds a command's answer in its output: the last JSON object with a solution, any bound printed
/// after it, and the last value of each metric. Everything else is logging.
class AnswerReader : public OutputReader {
 public:
  using Listener = std::function<void(double seconds, const Answer&)>;

  /// `metrics` are the further keys to keep. If "objective" is one, it counts as a solution does.
  AnswerReader(std::vector<std::string> metrics, std::size_t largest_answer, Limits limits = {});

  void read(std::string_view bytes, double seconds) override;
  [[nodiscard]] bool has_answer() const override { return has_answer_; }

  /// Parses what has come, once the command has ended. The listener gets each answer in turn. A
  /// command that was ended at its time limit may leave its last one unfinished.
  void digest(const CommandEnd& end, const Listener& listener = {});
  /// Throws InputError if there is none, or if the last one is faulty.
  Answer answer(const CommandEnd& end);

 private:
  [[nodiscard]] HeldObjects::Keys keys_in(std::string_view object) const;
  void hold(std::string_view object, bool whole);
  void consider(const HeldObjects::Object& object, const Listener& listener);
  [[nodiscard]] Answer parse(std::string_view object) const;

  std::vector<std::string> metrics_;
  std::size_t largest_answer_;
  ObjectScanner scanner_;
  HeldObjects held_;
  double seconds_ = 0;
  bool has_answer_ = false;

  std::optional<Answer> answer_;
  std::map<std::string, double> last_values_;
  /// What is wrong with a later answer than `answer_`.
  std::optional<std::string> fault_;
};

}  // namespace fairgrid
