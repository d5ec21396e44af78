#pragma once

#include <optional>
#include <string>
#include <vector>

namespace fairgrid {

struct ToolResult {
  bool succeeded = false;
  std::string output;
  std::string errors;
  int exit_status = 0;
};

/// Runs a program from the PATH, without a shell, on this input. Nothing if it is not installed.
std::optional<ToolResult> run_tool(std::vector<std::string> words, std::string_view input);

/// The executable that a name without a slash stands for.
std::optional<std::string> find_on_path(const std::string& name);

/// As `exec` takes them: pointers into the words, and a null one.
std::vector<char*> pointers_to(std::vector<std::string>& words);

}  // namespace fairgrid
