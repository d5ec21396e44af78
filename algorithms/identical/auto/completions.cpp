#include "algorithms/identical/auto/completions.hpp"

#include <bit>

namespace fairgrid::identical {

int Completer::first_within(Size size) const {
  return std::ranges::lower_bound(stock_.sizes, size, std::greater()) - stock_.sizes.begin();
}

std::vector<Pattern> Completer::exact_ways(int anchor) {
  const Size room = target_.load - stock_.sizes[anchor];
  if (room == 0) return {{anchor}};
  const auto free = [&](int kind) { return stock_.counts[kind] - (kind == anchor ? 1 : 0); };
  int larger = first_within(room);
  if (larger < stock_.kinds() && stock_.sizes[larger] == room && free(larger) > 0)
    return {{anchor, larger}};
  budget_.spend(50 + 4 * (stock_.kinds() - larger));
  std::vector<Pattern> ways;
  for (int smaller = stock_.kinds() - 1; larger <= smaller;) {
    const Size excess = stock_.sizes[larger] + stock_.sizes[smaller] - room;
    if (excess == 0 && free(larger) > 0 && free(smaller) > (larger == smaller ? 1 : 0))
      ways.push_back({anchor, larger, smaller});
    larger += excess >= 0 ? 1 : 0;
    smaller -= excess <= 0 ? 1 : 0;
  }
  return ways;
}

void Completer::fill_table(Size widest) {
  words_ = widest / 64 + 1;
  sums_.resize(std::max(sums_.size(), (usable_.size() + 1) * words_));
  std::uint64_t* row = &sums_[usable_.size() * words_];
  std::fill_n(row, words_, 0);
  row[0] = 1;
  for (std::size_t job = usable_.size(); job-- > 0; row -= words_) {
    const std::size_t whole = stock_.sizes[usable_[job]] / 64;
    const Size bits = stock_.sizes[usable_[job]] % 64;
    std::uint64_t* next = row - words_;
    std::copy_n(row, whole, next);
    next[whole] = row[whole] | row[0] << bits;
    for (std::size_t word = whole + 1, end = words_; word < end; ++word)
      next[word] =
          row[word] | row[word - whole] << bits | row[word - whole - 1] >> 1 >> (63 - bits);
  }
  budget_.spend(100 + std::ssize(usable_) * (20 + static_cast<Size>(words_)));
}

bool Completer::reaches(std::size_t first, Window window) const {
  const std::uint64_t* row = &sums_[first * words_];
  for (Size sum = std::max<Size>(window.least, 0); sum <= window.most; sum += 64 - sum % 64) {
    const std::uint64_t onward = row[sum / 64] >> (sum % 64);
    if (onward != 0) return sum + std::countr_zero(onward) <= window.most;
  }
  return false;
}

/// The jobs still to come must have a sum in the window.
void Completer::extend(std::size_t first, Window window) {
  const bool covered = target_.covering() && window.least <= 0;
  for (std::size_t job = first; !covered && job < usable_.size() && ways_.size() < most_; ++job) {
    budget_.spend(8);
    const Size size = stock_.sizes[usable_[job]];
    const Window rest{window.least - size, window.most - size};
    if ((job > first && usable_[job] == usable_[job - 1]) || !reaches(job + 1, rest)) continue;
    way_.push_back(usable_[job]);
    extend(job + 1, rest);
    way_.pop_back();
  }
  // For the makespan, a way with room for the smallest job is beaten by the one that takes it.
  const bool is_full = first == usable_.size() || stock_.sizes[usable_.back()] > window.most;
  if (window.least <= 0 && (covered || is_full) && ways_.size() < most_) ways_.push_back(way_);
}

std::vector<Pattern> Completer::other_ways(int anchor, std::span<const Pattern> exact, Size slack,
                                           std::size_t most) {
  if (!exact.empty() && exact[0].size() <= 2) return {};
  const Window loads = target_.up_to(target_.load + target_.sign() * slack);
  const Window window{loads.least - stock_.sizes[anchor], loads.most - stock_.sizes[anchor]};
  if (window.most < 0) return {};
  std::vector<int> free = stock_.counts;
  --free[anchor];
  for (const Pattern& pair : exact) free[pair[1]] = free[pair[2]] = 0;
  usable_.clear();
  for (int kind = first_within(window.most); kind < stock_.kinds(); ++kind)
    usable_.insert(usable_.end(), std::min<Size>(free[kind], window.most / stock_.sizes[kind]),
                   kind);
  fill_table(window.most);
  way_ = {anchor};
  ways_.clear();
  most_ = most;
  if (reaches(0, window)) extend(0, window);
  return std::move(ways_);
}

}  // namespace fairgrid::identical
