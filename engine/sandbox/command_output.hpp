#pragma once

#include "engine/sandbox/answer_reader.hpp"
#include "engine/sandbox/pattern_reader.hpp"

namespace fairgrid {

/// Reads one run of a command in all the ways that its entry asks for.
class CommandOutput : public OutputReader {
 public:
  /// Runs the entry's parser, with this reader on its output.
  using Parser = std::function<CommandEnd(OutputReader&)>;

  CommandOutput(const Job& job, const Entry& entry, const LineMatcher& matcher,
                std::size_t instance_bytes);

  void read(std::string_view bytes, double seconds) override;
  void read_errors(std::string_view bytes, double seconds) override;
  [[nodiscard]] bool has_answer() const override;

  /// Call it once the command has ended. The listener gets each answer that it printed as JSON.
  void digest(const CommandEnd& end, const AnswerReader::Listener& listener);
  [[nodiscard]] const PatternReader& patterns() const { return patterns_; }
  /// `file` is what the command wrote where its solution should be. Throws InputError if its
  /// output cannot be read. The answer of a solver that gave up is empty.
  CommandAnswer answer(const CommandEnd& end, const std::optional<std::string>& file,
                       const Parser& parser);

 private:
  [[nodiscard]] AnswerReader json_reader() const;
  CommandAnswer printed_answer(const CommandEnd& end);
  [[nodiscard]] CommandAnswer parsed_answer(const CommandEnd& end, const Parser& parser) const;
  void attach_solution(const CommandEnd& end, const std::optional<std::string>& file,
                       CommandAnswer& answer) const;

  const Job& job_;
  const Entry& entry_;
  const OutputRules& rules_;
  std::size_t largest_answer_;
  AnswerReader json_;
  PatternReader patterns_;
};

}  // namespace fairgrid
