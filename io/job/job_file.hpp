#pragma once

#include <filesystem>

#include "io/job/plan.hpp"
#include "io/text/text_file.hpp"

namespace fairgrid {

inline constexpr std::size_t largest_job_bytes = std::size_t{4} << 20;

struct JobFile {
  Plan plan;
  /// Things that the user should hear, such as two files holding one instance.
  std::vector<std::string> notes;
};

/// Reads and checks a job, and every file that it names. Throws InputError with the line.
JobFile read_job(const TextFile& file, const std::vector<Problem>& problems,
                 const TableKeyCheck& check = {});
JobFile read_job_file(const std::filesystem::path& path, const std::vector<Problem>& problems,
                      const TableKeyCheck& check = {});

}  // namespace fairgrid
