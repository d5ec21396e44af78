#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace fairgrid {

using Value = std::variant<bool, std::int64_t, double, std::string>;

/// The shortest text that reads back as the same value.
std::string to_text(const Value& value);

/// Named values, in the order in which they were first set. A getter throws std::logic_error for
/// a name that is not set.
class Settings {
 public:
  using Entry = std::pair<std::string, Value>;

  Settings() = default;
  Settings(std::initializer_list<Entry> entries) : entries_(entries) {}

  void set(std::string_view name, Value value);
  [[nodiscard]] const Value* find(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }

  [[nodiscard]] bool flag(std::string_view name) const;
  [[nodiscard]] std::int64_t integer(std::string_view name) const;
  [[nodiscard]] double real(std::string_view name) const;
  [[nodiscard]] const std::string& text(std::string_view name) const;

  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }
  [[nodiscard]] bool empty() const { return entries_.empty(); }
  bool operator==(const Settings&) const = default;

 private:
  [[nodiscard]] const Value& at(std::string_view name) const;

  std::vector<Entry> entries_;
};

/// Declares a grid parameter, an algorithm's parameter or a reader's option. Validation, help
/// and the result columns all follow from it.
struct Parameter {
  enum class Kind { flag, integer, real, choice, text, path };
  enum class Role {
    plain,
    /// The budget of counted work, which `fairgrid solve` lifts unless the user sets it.
    budget,
    /// At its default it is left out of the settings, and so out of the runs' keys.
    tuning
  };

  std::string name;
  std::string summary;
  Kind kind = Kind::text;
  std::optional<Value> fallback;
  double lowest = 0;
  double highest = 0;
  std::vector<std::string> choices;
  Role role = Role::plain;

  static Parameter flag(std::string name, std::string summary, bool fallback);
  static Parameter integer(std::string name, std::string summary, std::int64_t lowest,
                           std::int64_t highest, std::optional<std::int64_t> fallback = {});
  static Parameter real(std::string name, std::string summary, double lowest, double highest,
                        std::optional<double> fallback = {});
  static Parameter choice(std::string name, std::string summary, std::vector<std::string> choices,
                          std::optional<std::string> fallback = {});
  static Parameter text(std::string name, std::string summary);
  /// In a job file, a path that names a file is taken relative to the job file.
  static Parameter path(std::string name, std::string summary);
  static Parameter effort(std::int64_t fallback);

  /// The value in this parameter's own type. Throws InputError if it is not allowed.
  [[nodiscard]] Value accept(const Value& value) const;
  /// The same, for a value typed on a command line.
  [[nodiscard]] Value parse(std::string_view typed) const;
  /// The allowed values, in words.
  [[nodiscard]] std::string allowed() const;
};

/// Throws InputError, with the nearest valid name, if there is no such parameter.
const Parameter& find_parameter(const std::vector<Parameter>& parameters, std::string_view name);

/// Checks the given values and adds the defaults, in declared order. A parameter with neither
/// stays unset, as does one for tuning that is at its default.
Settings with_defaults(const std::vector<Parameter>& parameters, const Settings& given);

/// The same, but a parameter with neither is an InputError.
Settings resolve(const std::vector<Parameter>& parameters, const Settings& given);

}  // namespace fairgrid
