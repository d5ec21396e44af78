#include "engine/process/start_fault.hpp"

#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "io/job/program.hpp"
#include "io/system/posix_file.hpp"
#include "io/system/subprocess.hpp"

namespace fairgrid {
namespace {

std::string first_line_of(const std::filesystem::path& path) {
  std::string start(256, '\0');
  if (std::error_code unreadable; !is_regular_file(path, unreadable)) return "";
  start.resize(
      std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start)).gcount());
  return start.substr(0, start.find('\n'));
}

/// Of a line such as "#!/usr/bin/env python3".
std::optional<std::string> missing_interpreter(const std::string& line) {
  std::istringstream words(line.substr(2));
  std::string interpreter;
  std::string argument;
  words >> interpreter >> argument;
  if (!is_there(interpreter)) return interpreter;
  const bool is_sought = interpreter.ends_with("/env") && !argument.starts_with('-');
  return is_sought && !find_on_path(argument) && !is_there(argument) ? std::optional(argument)
                                                                     : std::nullopt;
}

std::optional<std::string> script_fault(const std::string& name, const std::string& line,
                                        bool did_not_start) {
  const bool is_started_by_name = did_not_start && line.starts_with("#!");
  if (line.ends_with('\r') && (is_started_by_name || name.ends_with(".sh")))
    return fmt::format("{} has the line ends of Windows (CRLF); convert them, as with dos2unix",
                       name);
  const auto interpreter = is_started_by_name ? missing_interpreter(line) : std::nullopt;
  if (!interpreter) return std::nullopt;
  return fmt::format("the first line of {} names the interpreter {}, which is not there", name,
                     *interpreter);
}

}  // namespace

std::optional<std::string> start_fault_of(const Command& command, int exit_status) {
  const bool did_not_start = exit_status == 126 || exit_status == 127;
  if (!did_not_start && exit_status != 2) return std::nullopt;
  for (const std::string& word : command.words) {
    for (const std::string& name : possible_names(word)) {
      const auto here = std::filesystem::path(command.directory) / name;
      const std::string line =
          first_line_of(is_there(here) ? here.string() : find_on_path(name).value_or(""));
      if (auto fault = script_fault(name, line, did_not_start)) return fault;
    }
  }
  return std::nullopt;
}

}  // namespace fairgrid
