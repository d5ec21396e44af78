// What the commands share: messages, output, and words from a command line.
#include <fmt/format.h>

#include <algorithm>

#include "engine/cli/commands.hpp"
#include "io/job/selection.hpp"
#include "io/system/posix_file.hpp"

namespace fairgrid {

int reporting_errors(const std::function<int()>& command) {
  const auto fail = [](std::string_view cause, int status) {
    remark(fmt::format("fairgrid: {}", cause));
    return status;
  };
  try {
    const int status = command();
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) fail_storage("write", "the output");
    return status;
  } catch (const InputError& error) {
    return fail(error.what(), exit_status::bad_input);
  } catch (const std::bad_alloc&) {
    return fail("the input needs more memory than there is", exit_status::bad_input);
  } catch (const StorageError& error) {
    return fail(error.what(), exit_status::not_written);
  } catch (const InvalidAnswer& error) {
    return fail(fmt::format("the check refused the answer: {}", error.what()),
                exit_status::some_failed);
  } catch (const std::exception& error) {
    return fail(error.what(), exit_status::internal_error);
  }
}

void remark(std::string_view text) { std::fputs((std::string(text) + '\n').c_str(), stderr); }

void emit(const MaybeText& path, std::string_view text) {
  if (path && *path != "-") return replace_file(*path, text);
  std::fwrite(text.data(), 1, text.size(), stdout);
}

Settings parse_settings(const std::vector<Parameter>& parameters, const Words& words) {
  Settings settings;
  for (const std::string& word : words) {
    const auto [name, value] = split_setting(word);
    settings.set(name, find_parameter(parameters, name).parse(value));
  }
  return settings;
}

std::string shown_value(const Value& value) {
  return value == Value(Budget::unlimited) ? "unlimited" : to_text(value);
}

}  // namespace fairgrid
