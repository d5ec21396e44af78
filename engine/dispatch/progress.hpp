#pragma once

#include <cstdint>
#include <string>

namespace fairgrid {

/// On standard error: a bar on a terminal, and now and then a plain line in a log.
class Progress {
 public:
  explicit Progress(std::string name);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  [[nodiscard]] bool is_due() const;
  void show(std::int64_t done, std::int64_t total, std::int64_t failed, double seconds_left);

 private:
  std::string name_;
  bool on_terminal_;
  bool shown_ = false;
  std::int64_t started_;
  double next_seconds_;
};

}  // namespace fairgrid
