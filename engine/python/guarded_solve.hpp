// Solving within a process that is not ours, and must neither abort nor lose its Ctrl-C.
#pragma once

#include <memory>

#include "algorithms/core/solve.hpp"

namespace fairgrid {

/// While one lives, SIGINT requests its stop, and then goes on to the handler that the process
/// has. Only one thread at a time may make or destroy one.
class InterruptWatch {
 public:
  InterruptWatch();
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
  ~InterruptWatch();

  [[nodiscard]] Stop stop() const { return Stop(*flag_); }

 private:
  std::shared_ptr<std::atomic<bool>> flag_;
};

/// As `solve`, but in a child process if it needs Clp or Cbc; with `is_large` at once, since
/// finding that out could take long. The child's crash is an exception, and a stop ends it with no
/// answer.
SolveResult guarded_solve(const Problem& problem, const std::any& instance,
                          const SolveOptions& options, bool is_large, Stop stop);

}  // namespace fairgrid
