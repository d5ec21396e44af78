#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace fairgrid {

/// The notes on a job's files. There may be thousands, so the first of each kind stands for all.
class FileNotes {
 public:
  /// Notes are of one kind if they differ only in numbers and in quoted text.
  void add(const std::string& source, const std::string& note);
  void add_of_kind(const std::string& kind, const std::string& source, std::string line);

  /// A line for each kind, in the order in which they came.
  [[nodiscard]] std::vector<std::string> lines() const;

 private:
  struct Kind {
    std::string first_line;
    std::string last_source;
    std::int64_t notes = 0;
    std::int64_t files = 0;
  };

  std::map<std::string, std::size_t> place_of_;
  std::vector<Kind> kinds_;
};

}  // namespace fairgrid
