#pragma once

#include <string>

namespace fairgrid {

/// A measured time, for people: "7.9 µs", "35 ms", "1.04 s".
std::string time_text(double seconds);

}  // namespace fairgrid
