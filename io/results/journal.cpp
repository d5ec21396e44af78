#include "io/results/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <fstream>

namespace fairgrid {
namespace {

/// Every format version keeps this framing, and starts its first block with its number.
struct BlockHeader {
  static constexpr std::array<char, 3> expected_mark{'F', 'G', 'J'};

  std::array<char, 3> mark = expected_mark;
  char kind = 0;
  /// Covers the header itself, so that a damaged length is never believed.
  std::uint32_t own_checksum = 0;
  std::uint64_t length = 0;
  std::uint64_t payload_checksum = 0;

  [[nodiscard]] std::uint32_t checksum() const {
    BlockHeader blank = *this;
    blank.own_checksum = 0;
    return hash_of({reinterpret_cast<const char*>(&blank), sizeof blank});
  }
};
static_assert(sizeof(BlockHeader) == 24);

constexpr char opening_block = 'O';
constexpr char rows_block = 'R';
constexpr char trials_block = 'T';
constexpr char job_block = 'J';

void read_opening(std::string_view payload, JournalSummary& summary) {
  ByteReader reader(payload);
  const auto version = reader.take<std::int32_t>();
  if (version > format_version) {
    throw InputError(
        fmt::format("it has format version {}, and this fairgrid reads up to {}; use "
                    "a newer fairgrid",
                    version, format_version));
  }
  Job job = job_from_json(reader.counted_text());
  Launch launch;
  for (const auto& [name, field] : launch_texts) {
    if (version >= 3 || field != &Launch::libraries) launch.*field = reader.counted_text();
  }
  for (const auto& [name, field] : launch_numbers) launch.*field = reader.take<std::int64_t>();
  summary.job = std::move(job);
  summary.launch = std::move(launch);
}

/// Reads the block at the stream's position, if a whole and sound one is there.
bool read_block(std::istream& stream, std::int64_t bytes_left, BlockHeader& header,
                std::string& payload) {
  if (header.mark != BlockHeader::expected_mark || header.own_checksum != header.checksum() ||
      header.length > static_cast<std::uint64_t>(bytes_left)) {
    return false;
  }
  payload.resize(header.length);
  stream.read(payload.data(), std::ssize(payload));
  if (stream && hash_of(payload) == header.payload_checksum) return true;
  stream.seekg(-std::ssize(payload), std::ios::cur);
  return false;
}

}  // namespace

std::filesystem::path journal_path(const std::filesystem::path& output) {
  // Releases up to format 2 kept it beside a symbolic link, and not beside its target.
  const std::filesystem::path as_named = output.string() + ".journal";
  return is_there(as_named) ? as_named : beside(output, ".journal");
}

JournalWriter::JournalWriter(std::filesystem::path path, const Job& job, const Launch& launch)
    : path_(std::move(path)),
      file_(::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_APPEND | O_CLOEXEC, 0666)) {
  if (!file_) fail_storage("create", path_);
  std::string opening;
  put(opening, std::int32_t{format_version});
  put_counted(opening, job_to_json(job));
  for (const auto& [name, field] : launch_texts) put_counted(opening, launch.*field);
  for (const auto& [name, field] : launch_numbers) put(opening, launch.*field);
  append_block(opening_block, opening);
}

void JournalWriter::append(std::string_view records) {
  if (!records.empty()) append_block(rows_block, records);
}

void JournalWriter::append_trials(std::string_view records) {
  if (!records.empty()) append_block(trials_block, records);
}

void JournalWriter::update_job(const Job& job) { append_block(job_block, job_to_json(job)); }

void JournalWriter::append_block(char kind, std::string_view payload) {
  // A reader takes the first block for the job that all rows belong to.
  assert((kind == opening_block) == block_.empty());
  BlockHeader header{.kind = kind, .length = payload.size(), .payload_checksum = hash_of(payload)};
  header.own_checksum = header.checksum();
  block_.clear();
  put(block_, header);
  block_ += payload;
  if (!write_all(file_, block_)) fail_storage("write", path_);
  unsynced_ = true;
}

void JournalWriter::sync_if_due() {
  const auto now = std::chrono::steady_clock::now();
  if (!unsynced_ || now - synced_at_ < std::chrono::seconds(1)) return;
  if (::fdatasync(file_.get()) != 0) fail_storage("write", path_);
  unsynced_ = false;
  synced_at_ = std::chrono::steady_clock::now();
}

JournalSummary read_journal(std::istream& stream, const OutcomeVisitor& visit) {
  JournalSummary summary;
  std::int64_t left = stream.seekg(0, std::ios::end).tellg();
  stream.seekg(0);
  std::string window;
  std::string payload;
  Outcome outcome;
  // The window slides a byte at a time until it rests on a sound header.
  for (char next = 0; left > 0 && stream.get(next);) {
    --left;
    ++summary.torn_bytes;
    window += next;
    if (window.size() < sizeof(BlockHeader)) continue;
    auto header = ByteReader(window).take<BlockHeader>();
    if (!read_block(stream, left, header, payload)) {
      window.erase(0, 1);
      continue;
    }
    window.clear();
    left -= std::ssize(payload);
    summary.damaged_bytes += std::exchange(summary.torn_bytes, 0) - std::int64_t{sizeof header};
    try {
      if (header.kind == opening_block) read_opening(payload, summary);
      if (header.kind == job_block && summary.job) summary.job = job_from_json(payload);
      if (header.kind == trials_block)
        for_each_record(payload,
                        [&](auto record) { summary.trials.push_back(read_trial(record)); });
      if (header.kind != rows_block) continue;
      for_each_record(payload, [&](std::string_view record) {
        read_record(record, outcome);
        visit(outcome);
        ++summary.rows;
      });
    } catch (const MalformedBytes&) {
      summary.damaged_bytes += std::ssize(payload);
    }
  }
  return summary;
}

std::optional<JournalSummary> read_journal_of(const std::filesystem::path& output,
                                              const OutcomeVisitor& visit) {
  const std::filesystem::path path = journal_path(output);
  std::ifstream stream(path, std::ios::binary);
  if (!stream && (errno == ENOENT || errno == ENOTDIR)) return std::nullopt;
  if (!stream) fail_storage("read", path);
  try {
    JournalSummary summary = read_journal(stream, visit);
    if (stream.bad()) fail_storage("read", path);
    return summary;
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  }
}

}  // namespace fairgrid
