#pragma once

#include <toml++/toml.h>

#include "algorithms/core/errors.hpp"
#include "io/job/job.hpp"
#include "io/text/text_file.hpp"

namespace fairgrid {

/// A value of a job file, with its key. Every fault is an InputError with the file and line.
class TomlValue {
 public:
  TomlValue(const TextFile& file, const toml::node& node, std::string key)
      : file_(&file), node_(&node), key_(std::move(key)) {}

  [[nodiscard]] const std::string& key() const { return key_; }

  [[nodiscard]] bool is_list() const { return node_->is_array(); }
  [[nodiscard]] bool is_table() const { return node_->is_table(); }
  [[nodiscard]] Value scalar() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::int64_t integer(std::int64_t lowest, std::int64_t highest) const;
  /// In seconds.
  [[nodiscard]] double duration() const;
  /// A list's items, or the value itself if it is no list.
  [[nodiscard]] std::vector<TomlValue> items() const;
  [[nodiscard]] std::vector<std::string> texts() const;
  /// One or more distinct values, each checked by the parameter if there is one.
  [[nodiscard]] Axis axis(const Parameter* parameter) const;

  /// A table's values, in the file's order.
  [[nodiscard]] std::vector<TomlValue> members() const;
  [[nodiscard]] std::optional<TomlValue> find(std::string_view key) const;
  [[nodiscard]] TomlValue at(std::string_view key) const;
  void allow_keys(const std::vector<std::string>& keys) const;

  /// "job.toml:12".
  [[nodiscard]] std::string place() const;
  [[noreturn]] void fail(std::string_view cause) const;

  /// Gives an InputError from the action this value's line.
  template <class Action>
  decltype(auto) blame(Action action) const {
    try {
      return action();
    } catch (const InputError& error) {
      if (std::string_view(error.what()).starts_with(file_->name + ':')) throw;
      fail(error.what());
    }
  }

 private:
  const TextFile* file_;
  const toml::node* node_;
  std::string key_;
};

toml::table parse_toml(const TextFile& file);

}  // namespace fairgrid
