#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>

#include "io/job/plan.hpp"
#include "io/text/bytes.hpp"

namespace fairgrid {

/// The version of the results file and of the journal.
inline constexpr int format_version = 1;

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();
inline constexpr std::size_t longest_message = 500;

/// The values are stored in journals.
enum class Status : std::uint8_t { ok, timeout, crash, memory, invalid, error };
inline constexpr int status_count = 6;

std::string_view status_name(Status status);
std::optional<Status> status_named(std::string_view name);

/// A timeout is a result, not a failure.
inline bool is_failure(Status status) { return status > Status::timeout; }

/// What one run gave. What was run follows from its key and a plan.
struct Outcome {
  Key run = 0;
  Status status = Status::ok;
  double wall_seconds = 0;
  double cpu_seconds = 0;
  double objective = missing;
  double bound = missing;
  bool optimal = false;
  std::string host;
  std::string message;
  std::vector<Measurement> metrics;
  Solution solution;
};

using OutcomeVisitor = std::function<void(const Outcome&)>;

/// Appends the outcome as a record: its length in four bytes, then its fields.
void append_record(std::string& records, const Outcome& outcome);

/// Reads a record that has been stripped of its length. Throws MalformedBytes.
void read_record(std::string_view record, Outcome& outcome);

/// The first fields of a record, which are all that dispatch needs.
struct RecordHead {
  Key run;
  Status status;
  double wall_seconds;
};
RecordHead read_head(std::string_view record);

template <class Visit>
void for_each_record(std::string_view records, Visit visit) {
  for (ByteReader reader(records); !reader.rest().empty();) visit(reader.counted_text());
}

}  // namespace fairgrid
