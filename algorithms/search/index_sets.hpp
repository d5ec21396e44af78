#pragma once

#include <span>
#include <vector>

namespace fairgrid {

/// Disjoint sets of indices. To move an index, or to draw one from a set, takes constant time.
class IndexSets {
 public:
  static constexpr int no_set = -1;

  IndexSets(int indices, int sets) : homes_(indices), members_(sets) {}

  /// It becomes the set's last member, and its old set's last member takes its place.
  void move(int index, int set) {
    const Home old = homes_[index];
    if (old.set == set) return;
    if (old.set != no_set) {
      put(old, members_[old.set].back());
      members_[old.set].pop_back();
    }
    homes_[index].set = set;
    if (set == no_set) return;
    homes_[index].place = static_cast<int>(members_[set].size());
    members_[set].push_back(index);
  }

  void swap_places(int set, int one, int other) {
    const int moved = members_[set][one];
    put({set, one}, members_[set][other]);
    put({set, other}, moved);
  }

  [[nodiscard]] std::span<const int> operator[](int set) const { return members_[set]; }

 private:
  struct Home {
    int set = no_set;
    int place = 0;
  };

  void put(Home home, int index) {
    members_[home.set][home.place] = index;
    homes_[index].place = home.place;
  }

  std::vector<Home> homes_;
  std::vector<std::vector<int>> members_;
};

}  // namespace fairgrid
