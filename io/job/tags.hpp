// The further columns of an [[instances]] block: its tags, families and attributes.
#pragma once

#include "io/job/file_notes.hpp"
#include "io/job/toml_value.hpp"

namespace fairgrid {

class BlockTags {
 public:
  /// `own_keys` are the block's parameters, which keep their names.
  BlockTags(const TomlValue& block, const std::vector<std::string>& own_keys, Job& job);

  /// Gives an instance its tags, and the job their columns. Throws InputError.
  void apply(const Settings& families, InstanceBlock& instance, FileNotes& notes);
  /// Fails if the file of attributes has a row for none of the instances.
  void finish() const;

 private:
  void read_attributes(const std::filesystem::path& path);
  [[nodiscard]] const Settings* attributes_of(const std::filesystem::path& source) const;
  void add(const std::string& name, const Value& value, InstanceBlock& instance);

  Job& job_;
  Settings tags_;
  std::optional<TomlValue> attributes_key_;
  /// By the name that their row gives.
  std::map<std::string, Settings> attributes_;
  bool has_found_attributes_ = false;
};

}  // namespace fairgrid
