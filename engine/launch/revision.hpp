// Reading and checking stored rows again, without running them again.
#pragma once

#include "engine/launch/backlog.hpp"

namespace fairgrid {

/// A change of `metrics` alone must not make new runs. So an entry takes over the keys of a stored
/// one that differs in nothing else.
Plan keeping_stored_keys(Plan plan, const std::filesystem::path& output);

/// Revises the selected rows whose entry now reads its output in another way, and with `rechecks`
/// all rows of commands. The caller holds the output's lock, and has folded in its journal.
void revise_rows(const JobRequest& request, bool rechecks, Launch launch, Stop stop,
                 const Remark& remark);

}  // namespace fairgrid
