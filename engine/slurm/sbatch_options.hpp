#pragma once

#include <optional>
#include <string>
#include <vector>

namespace fairgrid {

/// The arguments that a user passes on to sbatch, in any of the spellings that sbatch takes.
class SbatchOptions {
 public:
  explicit SbatchOptions(const std::vector<std::string>& words);

  /// The value that holds for a long name, such as "time": the last one given.
  [[nodiscard]] std::optional<std::string> value(std::string_view name) const;
  /// The words as they were given, but for the options of these long names.
  [[nodiscard]] std::vector<std::string> without(const std::vector<std::string_view>& names) const;

 private:
  struct Option {
    /// As typed, and so perhaps shortened, unless that was one letter.
    std::string name;
    std::string value;
    std::vector<std::string> words;

    [[nodiscard]] bool is(std::string_view long_name) const;
  };

  std::vector<Option> options_;
};

/// Slurm's own forms, where a bare number is minutes, or one of ours such as 2h. Nothing for its
/// ways to say that there is no limit. Throws InputError.
std::optional<double> slurm_seconds(const std::string& time);

}  // namespace fairgrid
