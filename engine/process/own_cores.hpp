#pragma once

#include <vector>

#include "io/system/posix_file.hpp"

namespace fairgrid {

/// The cores that this thread may run on, in order; none if that cannot be found out.
std::vector<int> allowed_cores();

/// Binds this thread, and all that it starts, to some of its cores that no other sandbox on the
/// host has taken. If too few are free, it binds nothing.
class OwnCores {
 public:
  explicit OwnCores(int count);

 private:
  std::vector<Descriptor> claims_;
};

}  // namespace fairgrid
