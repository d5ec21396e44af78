// A solver's options, each declared once with its default, range and reason:
//
//   struct Options : OptionTable {
//     using OptionTable::OptionTable;
//     std::int64_t width = count("width", 4, 1, 64, "how many machines a job may try");
//   };
#pragma once

#include "algorithms/core/budget.hpp"
#include "algorithms/core/parameter.hpp"

namespace fairgrid {

/// A method's work, as a multiple of a round's turn. At 0 the method is off.
struct Share {
  double turns = 1;

  explicit operator bool() const { return turns > 0; }
  [[nodiscard]] std::int64_t of(std::int64_t turn) const {
    const double work = turns * static_cast<double>(turn);
    return work < Budget::unlimited ? static_cast<std::int64_t>(work) : Budget::unlimited;
  }
};

class OptionTable {
 public:
  /// An option that the settings lack has its default.
  explicit OptionTable(const Settings& settings, std::vector<Parameter>* declared = nullptr)
      : settings_(&settings), declared_(declared) {}

 protected:
  // Only for the members' initialisers: the settings may be gone later.
  std::int64_t count(std::string_view name, std::int64_t fallback, std::int64_t lowest,
                     std::int64_t highest, const char* reason) const;
  double real(std::string_view name, double fallback, double lowest, double highest,
              const char* reason) const;
  bool flag(std::string_view name, bool fallback, const char* reason) const;
  Share share(std::string_view name, double fallback, const char* reason) const;

 private:
  void declare(Parameter parameter) const;

  const Settings* settings_;
  std::vector<Parameter>* declared_;
};

/// A solver's parameters: its budget of work, and its options.
template <class Options>
std::vector<Parameter> parameters_of(std::int64_t default_effort) {
  std::vector<Parameter> parameters{Parameter::effort(default_effort)};
  [[maybe_unused]] const Options declaring(Settings(), &parameters);
  return parameters;
}

}  // namespace fairgrid
