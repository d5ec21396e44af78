#include "io/results/outcome_store.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>

namespace fairgrid {
namespace {

// An index word is a record's offset, with these two flags above it.
constexpr std::uint64_t present_flag = std::uint64_t{1} << 63;
constexpr std::uint64_t taken_flag = std::uint64_t{1} << 62;

// Plan order follows a few streams through the file at a time, so a small cache serves it well.
constexpr std::size_t page_bytes = 16 << 10;
constexpr std::size_t cached_pages = 1021;

}  // namespace

Key row_identity(const Outcome& outcome) {
  std::string identity = outcome.host;
  put(identity, outcome.status);
  put(identity, std::array{outcome.wall_seconds, outcome.cpu_seconds,
                           if_present(outcome.objective).value_or(INFINITY)});
  return hash_of(identity) ^ outcome.run;
}

std::uint64_t OutcomeStore::append(const Outcome& outcome) {
  if (recent_.size() > memory_bytes_) spill();
  const std::uint64_t word = (spilled_bytes_ + recent_.size()) | present_flag;
  append_record(recent_, outcome);
  text_widths_.include(outcome);
  return word;
}

void OutcomeStore::put(const Outcome& outcome) { index_.set(outcome.run, append(outcome)); }

void OutcomeStore::put_superseded(const Outcome& outcome) {
  if (is_superseded(outcome)) return;
  superseded_hashes_.set(row_identity(outcome), 1);
  superseded_.emplace(outcome.run, append(outcome));
}

bool OutcomeStore::take_superseded(Key run, Outcome& outcome) {
  const auto oldest = superseded_.lower_bound(run);
  if (oldest == superseded_.end() || oldest->first != run) return false;
  read_at(oldest->second, outcome);
  superseded_.erase(oldest);
  return true;
}

void OutcomeStore::spill() {
  if (!spilled_) {
    std::string name = spill_folder_ / ".fairgrid-XXXXXX";
    spilled_ = Descriptor(::mkostemp(name.data(), O_CLOEXEC));
    if (!spilled_) fail_storage("write in the folder", spill_folder_);
    ::unlink(name.c_str());
  }
  if (!write_all(spilled_, recent_)) fail_storage("write in the folder", spill_folder_);
  spilled_bytes_ += recent_.size();
  recent_.clear();
  pages_.assign(cached_pages, {});
}

void OutcomeStore::copy_out(std::uint64_t offset, std::size_t length) {
  scratch_.clear();
  while (scratch_.size() < length) {
    const std::uint64_t at = offset + scratch_.size();
    const std::uint64_t number = at / page_bytes;
    Page& page = pages_[number % cached_pages];
    if (page.number != number) {
      page.bytes.resize(std::min<std::uint64_t>(page_bytes, spilled_bytes_ - number * page_bytes));
      if (::pread(spilled_.get(), page.bytes.data(), page.bytes.size(),
                  static_cast<off_t>(number * page_bytes)) != std::ssize(page.bytes)) {
        fail_storage("read a temporary file in", spill_folder_);
      }
      page.number = number;
    }
    scratch_.append(page.bytes, at % page_bytes, length - scratch_.size());
  }
}

void OutcomeStore::read_at(std::uint64_t word, Outcome& outcome) {
  const std::uint64_t offset = word & (taken_flag - 1);
  if (offset >= spilled_bytes_) {
    ByteReader reader(std::string_view(recent_).substr(offset - spilled_bytes_));
    return read_record(reader.counted_text(), outcome);
  }
  copy_out(offset, sizeof(std::uint32_t));
  copy_out(offset + sizeof(std::uint32_t), ByteReader(scratch_).take<std::uint32_t>());
  read_record(scratch_, outcome);
}

bool OutcomeStore::find(Key run, Outcome& outcome) {
  const std::uint64_t word = index_.get(run);
  if (word != 0) read_at(word, outcome);
  return word != 0;
}

bool OutcomeStore::take(Key run, Outcome& outcome) {
  const std::uint64_t word = index_.get(run);
  if (word == 0 || (word & taken_flag) != 0) return false;
  read_at(word, outcome);
  index_.set(run, word | taken_flag);
  ++taken_;
  return true;
}

}  // namespace fairgrid
