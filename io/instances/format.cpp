#include "io/instances/format.hpp"

#include "algorithms/core/names.hpp"
#include "io/instances/signature.hpp"

namespace fairgrid {
namespace {

std::vector<InstanceFormat> built_in_formats() {
  std::vector<InstanceFormat> formats;
  formats.push_back(machine_covering_format());
  formats.push_back(semi_matching_format());
  formats.push_back(fair_sequences_format());
  formats.push_back(unrelated_machines_format());
  formats.push_back(fair_allocation_format());
  return formats;
}

}  // namespace

const std::vector<InstanceFormat>& instance_formats() {
  static const std::vector<InstanceFormat> formats = built_in_formats();
  return formats;
}

const InstanceFormat& instance_format(std::string_view problem) {
  return find_named(instance_formats(), problem, "problem");
}

LoadedInstance read_instance(std::string_view problem, const TextFile& file,
                             const Settings& options) {
  const InstanceFormat& format = instance_format(problem);
  const Settings settings = with_defaults(format.options, options);
  if (file.text.find_first_not_of(" \t\n") == std::string::npos) file.fail(1, "the file is empty");
  if (!settings.has("delimiter")) refuse_other_benchmarks(problem, file);
  try {
    LoadedInstance loaded = format.read(file, settings);
    loaded.notes.insert(loaded.notes.begin(), file.notes.begin(), file.notes.end());
    return loaded;
  } catch (const std::bad_alloc&) {
    file.fail(0, "the instance needs more memory than there is");
  } catch (const InputError& error) {
    // A problem's own validation knows nothing of files.
    if (std::string_view(error.what()).starts_with(file.name + ':')) throw;
    file.fail(0, error.what());
  }
}

}  // namespace fairgrid
