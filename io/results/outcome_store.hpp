#pragma once

#include <map>

#include "io/results/columns.hpp"
#include "io/results/key_map.hpp"
#include "io/results/outcome.hpp"
#include "io/system/posix_file.hpp"

namespace fairgrid {

/// Equal only for copies of one row.
Key row_identity(const Outcome& outcome);

/// Outcomes by run key. Only the index must fit in memory: the records spill into an unnamed file.
class OutcomeStore {
 public:
  explicit OutcomeStore(std::filesystem::path spill_folder, std::size_t memory_bytes = 30 << 20)
      : spill_folder_(std::move(spill_folder)), memory_bytes_(memory_bytes) {}

  void reserve(std::size_t more) { index_.reserve(index_.size() + more); }
  /// Replaces any outcome of the same run.
  void put(const Outcome& outcome);

  /// Keeps a row that another of the same run has replaced; an identical one only once.
  void put_superseded(const Outcome& outcome);
  [[nodiscard]] bool is_superseded(const Outcome& outcome) const {
    return superseded_hashes_.get(row_identity(outcome)) != 0;
  }
  /// Finds each superseded outcome of the run once, the oldest first.
  bool take_superseded(Key run, Outcome& outcome);
  [[nodiscard]] std::size_t superseded() const { return superseded_.size(); }

  bool find(Key run, Outcome& outcome);
  /// Finds each outcome once only.
  bool take(Key run, Outcome& outcome);
  [[nodiscard]] std::size_t untaken() const { return index_.size() - taken_; }
  [[nodiscard]] const TextWidths& text_widths() const { return text_widths_; }

 private:
  struct Page {
    std::uint64_t number = UINT64_MAX;
    std::string bytes;
  };

  /// Returns the index word.
  std::uint64_t append(const Outcome& outcome);
  void spill();
  void copy_out(std::uint64_t offset, std::size_t length);
  void read_at(std::uint64_t word, Outcome& outcome);

  std::filesystem::path spill_folder_;
  std::size_t memory_bytes_;
  KeyMap index_;
  std::multimap<Key, std::uint64_t> superseded_;
  KeyMap superseded_hashes_;
  std::size_t taken_ = 0;
  TextWidths text_widths_;
  Descriptor spilled_;
  std::uint64_t spilled_bytes_ = 0;
  std::string recent_;
  std::vector<Page> pages_;
  std::string scratch_;
};

}  // namespace fairgrid
