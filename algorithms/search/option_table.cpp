#include "algorithms/search/option_table.hpp"

namespace fairgrid {

void OptionTable::declare(Parameter parameter) const {
  parameter.role = Parameter::Role::tuning;
  declared_->push_back(std::move(parameter));
}

std::int64_t OptionTable::count(std::string_view name, std::int64_t fallback, std::int64_t lowest,
                                std::int64_t highest, const char* reason) const {
  if (declared_ != nullptr)
    declare(Parameter::integer(std::string(name), reason, lowest, highest, fallback));
  return settings_->has(name) ? settings_->integer(name) : fallback;
}

double OptionTable::real(std::string_view name, double fallback, double lowest, double highest,
                         const char* reason) const {
  if (declared_ != nullptr)
    declare(Parameter::real(std::string(name), reason, lowest, highest, fallback));
  return settings_->has(name) ? settings_->real(name) : fallback;
}

bool OptionTable::flag(std::string_view name, bool fallback, const char* reason) const {
  if (declared_ != nullptr) declare(Parameter::flag(std::string(name), reason, fallback));
  return settings_->has(name) ? settings_->flag(name) : fallback;
}

Share OptionTable::share(std::string_view name, double fallback, const char* reason) const {
  constexpr double most_turns = 1000;
  return {real(name, fallback, 0, most_turns, reason)};
}

}  // namespace fairgrid
