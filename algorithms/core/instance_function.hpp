#pragma once

#include <any>
#include <concepts>
#include <functional>
#include <memory>
#include <utility>

namespace fairgrid {

/// Holds any function whose first argument is a problem's own instance type, and calls it with
/// that instance in a std::any.
template <class Result, class... Arguments>
class InstanceFunction {
 public:
  InstanceFunction() = default;

  template <class Function>
    requires(!std::same_as<Function, InstanceFunction>)
  InstanceFunction(Function function)
      : call_(erase(std::function{std::move(function)})), identity_(std::make_shared<char>()) {}

  Result operator()(const std::any& instance, Arguments... arguments) const {
    return call_(instance, arguments...);
  }
  explicit operator bool() const { return static_cast<bool>(call_); }
  [[nodiscard]] bool is_copy_of(const InstanceFunction& other) const {
    return identity_ == other.identity_;
  }

 private:
  template <class Returned, class Instance>
  static auto erase(std::function<Returned(const Instance&, Arguments...)> typed) {
    return [typed = std::move(typed)](const std::any& instance, Arguments... arguments) {
      return static_cast<Result>(typed(std::any_cast<const Instance&>(instance), arguments...));
    };
  }

  std::function<Result(const std::any&, Arguments...)> call_;
  std::shared_ptr<void> identity_;
};

}  // namespace fairgrid
