#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/job/job.hpp"

namespace fairgrid {

/// What a command has printed that may be answers, unparsed, so that reading them costs its run no
/// time. Their memory is bounded: of too many, those go that the next one soon outdates.
class HeldObjects {
 public:
  /// A bit for each key that the object seems to have.
  using Keys = std::uint64_t;
  static constexpr Keys solution_key = 1;
  static constexpr Keys bound_key = 2;

  struct Object {
    double seconds = 0;
    Keys keys = 0;
    bool is_whole = true;
    std::string text;
  };

  explicit HeldObjects(Limits limits) : limits_(limits) {}

  void add(double seconds, Keys keys, bool is_whole, std::string_view text);
  [[nodiscard]] std::vector<Object>& objects() { return objects_; }

 private:
  /// Equal for moments that are close by ratio, and on one side of the limit and of its allowance.
  [[nodiscard]] std::int64_t period_of(double seconds, std::size_t periods) const;
  void thin_out(std::size_t periods);

  Limits limits_;
  std::vector<Object> objects_;
  std::size_t longest_ = 1;
  std::size_t count_after_thinning_ = 0;
};

}  // namespace fairgrid
