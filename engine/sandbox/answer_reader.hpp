#pragma once

#include "engine/sandbox/command.hpp"
#include "engine/sandbox/object_scanner.hpp"

namespace fairgrid {

/// Finds a command's answer in its output as that arrives: the last JSON object with a solution,
/// and any bound printed after it. Everything else is logging.
class AnswerReader : public OutputReader {
 public:
  /// `metrics` are the further keys to keep. If "objective" is one, it counts as a solution does.
  /// The listener gets every answer as it arrives.
  AnswerReader(std::vector<std::string> metrics, std::size_t largest_answer,
               std::function<void(const Answer&)> listener = {});

  void read(std::string_view bytes) override { scanner_.feed(bytes); }
  [[nodiscard]] bool has_answer() const override { return answer_.has_value(); }

  /// Throws InputError if there is none, or if the last one is faulty. A command that was
  /// `cut_short` may leave its last one unfinished, and then the one before counts.
  Answer finish(const CommandEnd& end, bool cut_short);

 private:
  void consider(std::string_view object, bool whole);
  [[nodiscard]] Answer parse(std::string_view object) const;

  std::vector<std::string> metrics_;
  bool takes_objective_;
  std::size_t largest_answer_;
  std::function<void(const Answer&)> listener_;
  ObjectScanner scanner_;
  std::optional<Answer> answer_;
  /// What is wrong with a later answer than `answer_`.
  std::optional<std::string> fault_;
  bool cut_short_ = false;
};

}  // namespace fairgrid
