#include "algorithms/balance/auto/counting.hpp"

#include <numeric>
#include <ranges>

namespace fairgrid::balance {
namespace {

using Wide = __int128_t;

/// Every step says whether a schedule may remain.
class Counting {
 public:
  Counting(const Model& model, Limits& limits) : model_(model), limits_(limits) {}

  bool narrow() {
    for (int pass = 0; pass < 2; ++pass) {
      if (!round_limits() || !share_items()) return false;
      for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
        if (!share_total(dimension)) return false;
      }
    }
    if (!round_limits()) return false;
    for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
      if (!holds_large_items(dimension) || (!limits_.most_used && !fills_machines(dimension)))
        return false;
    }
    const auto is_too_long = [&](const std::vector<int>& group) {
      return std::ssize(group) > used_;
    };
    return std::ranges::none_of(model_.groups, is_too_long) && places_listed_items() &&
           (limits_.moves == no_limit || has_enough_moves());
  }

 private:
  /// Sums are multiples of their divisor. A machine that may idle is closed if nothing fits.
  bool round_limits() {
    used_ = 0;
    for (int machine = 0; machine < model_.machines; ++machine) {
      bool is_possible = true;
      for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
        Size& least = limits_.least[machine][dimension];
        Size& most = limits_.most[machine][dimension];
        most = std::min(most, model_.total(dimension));
        if (const Size divisor = model_.divisors[dimension]; divisor > 1 && most >= 0) {
          most -= most % divisor;
          least = (least + divisor - 1) / divisor * divisor;
        }
        is_possible = is_possible && least <= most;
      }
      if (!is_possible && !limits_.most_used) return false;
      if (limits_.most_used && (!is_possible || !limits_.is_open(machine))) limits_.close(machine);
      used_ += static_cast<int>(limits_.is_open(machine));
    }
    used_ = std::min(used_, limits_.most_used.value_or(used_));
    return used_ > 0;
  }

  /// From the largest down.
  [[nodiscard]] std::vector<Size> sorted(const Amounts& side, int dimension) const {
    std::vector<Size> values(model_.machines);
    for (int machine = 0; machine < model_.machines; ++machine)
      values[machine] = side[machine][dimension];
    if (!std::ranges::is_sorted(values, std::greater{})) std::ranges::sort(values, std::greater{});
    return values;
  }

  /// A machine takes what the others cannot, and leaves them what they need.
  bool share_total(int dimension) {
    const Size total = model_.total(dimension);
    const std::vector<Size> mosts = sorted(limits_.most, dimension);
    const int counted = limits_.most_used ? used_ : model_.machines;
    const Wide spare = std::accumulate(mosts.begin(), mosts.begin() + counted, Wide{0}) - total;
    Wide surplus = total;
    for (int machine = 0; machine < model_.machines && !limits_.most_used; ++machine)
      surplus -= limits_.least[machine][dimension];
    if (spare < 0 || surplus < 0) return false;
    for (int machine = 0; machine < model_.machines; ++machine) {
      Size& least = limits_.least[machine][dimension];
      Size& most = limits_.most[machine][dimension];
      const Wide implied = std::max(most, mosts[counted - 1]) - spare;
      most = static_cast<Size>(std::min<Wide>(most, least + surplus));
      least = static_cast<Size>(std::max<Wide>(least, implied));
    }
    return true;
  }

  /// The fewest and the most items that the machine's limits allow.
  [[nodiscard]] std::pair<Size, Size> item_range(int machine) const {
    Size fewest = 0;
    Size most = model_.size();
    for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
      const std::vector<Size>& sums = model_.largest_sums[dimension];
      const auto reaching = [&](Size sum) {
        return std::ranges::lower_bound(sums, sum) - sums.begin();
      };
      fewest = std::max<Size>(fewest, reaching(limits_.least[machine][dimension]));
      most =
          std::min(most, model_.size() - reaching(sums.back() - limits_.most[machine][dimension]));
    }
    return {fewest, most};
  }

  /// The same for the number of items, which every dimension limits.
  bool share_items() {
    item_ranges_.clear();
    Size spare = -model_.size();
    Size surplus = model_.size();
    Size fullest = 0;
    for (int machine = 0; machine < model_.machines; ++machine) {
      const auto [fewest, most] = item_ranges_.emplace_back(item_range(machine));
      spare += most;
      surplus -= fewest;
      fullest = std::max(fullest, most);
    }
    if (spare < 0 || fullest * used_ < model_.size()) return false;
    if (limits_.most_used) return true;
    for (int machine = 0; machine < model_.machines; ++machine) {
      auto& [fewest, most] = item_ranges_[machine];
      std::tie(fewest, most) =
          std::pair(std::max(fewest, most - spare), std::min(most, fewest + surplus));
      if (fewest > most) return false;
      for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
        Size& least = limits_.least[machine][dimension];
        Size& highest = limits_.most[machine][dimension];
        least = std::max(least, model_.smallest_sum(dimension, fewest));
        highest = std::min(highest, model_.largest_sums[dimension][most]);
      }
    }
    return true;
  }

  [[nodiscard]] bool holds_large_items(int dimension) const {
    const std::vector<Size>& sums = model_.largest_sums[dimension];
    const std::vector<Size> mosts = sorted(limits_.most, dimension);
    // Of the q m + 1 largest items, some machine holds q + 1.
    for (Size each = 0; each * used_ < model_.size(); ++each) {
      if (sums[each * used_ + 1] - sums[each * (used_ - 1)] > mosts[0]) return false;
    }
    const int each = model_.size() / used_;
    Wide room = 0;
    for (int first = 0; first < used_; room += mosts[first++]) {
      // Items that are too large for the other machines go to the first ones.
      const auto large =
          *std::ranges::partition_point(std::views::iota(0, model_.size() + 1), [&](int item) {
            return item < model_.size() && sums[item + 1] - sums[item] > mosts[first];
          });
      // The machines with the most items hold their share of them, at best the smallest.
      const Size share = Size{first} * each + std::min(first, model_.size() % used_);
      if (sums[large] > room || model_.smallest_sum(dimension, share) > room) return false;
    }
    return true;
  }

  [[nodiscard]] bool fills_machines(int dimension) const {
    const std::vector<Size>& sums = model_.largest_sums[dimension];
    const std::vector<Size> leasts = sorted(limits_.least, dimension);
    const int machines = model_.machines;
    const int items = model_.size();
    Wide needed = 0;
    for (int last = 1; last <= machines; ++last) {
      needed += leasts[machines - last];
      // Some machines hold none of the largest items, and some no more than their share of all.
      const Size share =
          Size{last} * (items / machines) + std::max(0, last - machines + items % machines);
      if (needed > sums.back() - sums[std::min(machines - last, items)] || needed > sums[share])
        return false;
    }
    // The largest item has company, and so has the smallest.
    bool holds_largest = false;
    bool holds_smallest = false;
    for (int machine = 0; machine < machines; ++machine) {
      const auto [fewest, most] = item_ranges_[machine];
      if (most == 0) continue;
      holds_largest |= sums[1] + model_.smallest_sum(dimension, std::max<Size>(fewest, 1) - 1) <=
                       limits_.most[machine][dimension];
      holds_smallest |=
          model_.smallest_sum(dimension, 1) + sums[most - 1] >= limits_.least[machine][dimension];
    }
    return holds_largest && holds_smallest;
  }

  [[nodiscard]] bool places_listed_items() const {
    Amounts forced(model_.machines, model_.dimensions);
    for (int item = 0; item < model_.size(); ++item) {
      if (model_.items[item].allowed.empty()) continue;
      int choices = 0;
      int choice = no_machine;
      for (int machine = 0; machine < model_.machines && choices < 2; ++machine) {
        if (!model_.items[item].allowed[machine] ||
            !limits_.have_room(machine, forced[machine], model_.needs[item]))
          continue;
        ++choices;
        choice = machine;
      }
      if (choices == 0) return false;
      if (choices == 1) add_to(forced[choice], model_.needs[item]);
    }
    return true;
  }

  /// A machine over its limit sheds at best its largest residents, and one below gains at best the
  /// largest items from elsewhere.
  [[nodiscard]] bool has_enough_moves() const {
    Size roaming = 0;
    Size roaming_work = 0;
    for (int item = 0; item < model_.size(); ++item) {
      roaming += static_cast<Size>(model_.home[item] == no_machine);
      if (model_.home[item] == no_machine) roaming_work += model_.work(item);
    }
    Size departures = 0;
    Size arrivals = 0;
    std::vector<Size> staying;
    for (int machine = 0; machine < model_.machines; ++machine) {
      const std::vector<int>& residents = model_.residents[machine];
      Size work = 0;
      for (const int item : residents) work += model_.work(item);
      Size leaving = 0;
      for (Size left = work; left > limits_.most[machine][work_dimension]; ++leaving)
        left -= model_.work(residents[leaving]);
      leaving = std::max(leaving, std::ssize(residents) - item_ranges_[machine].second);
      departures += leaving;
      staying.push_back(std::ssize(residents) - leaving);
      Size coming = 0;
      work += roaming_work;
      for (int item = 0; item < model_.size() && work < limits_.least[machine][work_dimension];
           ++item) {
        if (model_.home[item] == machine || model_.home[item] == no_machine) continue;
        work += model_.work(item);
        ++coming;
      }
      arrivals += std::max(coming, item_ranges_[machine].first - std::ssize(residents) - roaming);
    }
    std::ranges::sort(staying, std::greater{});
    if (limits_.most_used) departures += std::reduce(staying.begin() + used_, staying.end());
    return model_.least_moves + std::max(departures, limits_.most_used ? 0 : arrivals) <=
           limits_.moves;
  }

  const Model& model_;
  Limits& limits_;
  /// The most machines that can hold items.
  int used_ = 0;
  std::vector<std::pair<Size, Size>> item_ranges_;
};

}  // namespace

bool narrow(const Model& model, Limits& limits) { return Counting(model, limits).narrow(); }

}  // namespace fairgrid::balance
