// The forms of the built-in problems.
#pragma once

#include "algorithms/core/forms.hpp"
#include "io/text/json.hpp"

namespace fairgrid {

Forms machine_covering_forms();
Forms identical_machines_forms();
Forms bin_packing_forms();
Forms balance_forms();
Forms semi_matching_forms();
Forms fair_sequences_forms();
Forms unrelated_machines_forms();
Forms fair_allocation_forms();

/// Whether the file is JSON with the keys of some problem. Other JSON is read as a table.
bool looks_like_instance_json(const TextFile& file);

inline FileForm json_form(decltype(FileForm::read) read) {
  return {.read = std::move(read), .recognises = [](const TextFile& file, const Settings&) {
            return looks_like_instance_json(file);
          }};
}

}  // namespace fairgrid
