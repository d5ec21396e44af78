#include "engine/sandbox/held_objects.hpp"

#include <algorithm>
#include <cmath>

namespace fairgrid {
namespace {

/// Small answers may be many, and huge ones must be few.
std::size_t most_objects(std::size_t bytes_each) {
  const std::size_t fitting = std::clamp<std::size_t>((4 << 20) / bytes_each, 32, 4096);
  return std::min(fitting, std::max<std::size_t>((64 << 20) / bytes_each, 2));
}

}  // namespace

void HeldObjects::add(double seconds, Keys keys, bool is_whole, std::string_view text) {
  if (!objects_.empty() && objects_.back().text == text) return;
  // Those that arrive together keep their order.
  if (!objects_.empty()) seconds = std::max(seconds, objects_.back().seconds + 1e-9);
  objects_.push_back({seconds, keys, is_whole, std::string(text)});
  longest_ = std::max(longest_, text.size());
  const std::size_t most = most_objects(longest_);
  if (objects_.size() > std::max(most, count_after_thinning_ + most / 2)) thin_out(most / 2);
}

std::int64_t HeldObjects::period_of(double seconds, std::size_t periods) const {
  const double first = std::max(objects_.front().seconds, 1e-6);
  const double span = std::log(std::max(objects_.back().seconds / first, 1.001));
  const double limit = limits_.time_limit().value_or(INFINITY);
  return std::llround(std::log(std::max(seconds / first, 1.0)) / span *
                      static_cast<double>(periods)) +
         (seconds > limit ? 1 : 0) + (seconds > limit + limits_.allowance_seconds() ? 1 : 0);
}

void HeldObjects::thin_out(std::size_t periods) {
  // The last few stay whatever they hold, since some may turn out to be logging.
  const std::size_t spared = std::min<std::size_t>(periods, 8);
  Keys seen = 0;
  std::int64_t period = -1;
  for (std::size_t index = objects_.size() - spared - 1; index > 0; --index) {
    Object& object = objects_[index];
    if (const auto own = period_of(object.seconds, periods); std::exchange(period, own) != own)
      seen &= ~(solution_key | bound_key);
    const bool has_news = (object.keys & ~seen) != 0;
    seen |= object.keys;
    if (!has_news) object.text.clear();
  }
  std::erase_if(objects_, [](const Object& object) { return object.text.empty(); });
  count_after_thinning_ = objects_.size();
}

}  // namespace fairgrid
