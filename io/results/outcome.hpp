#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>

#include "algorithms/core/verdict.hpp"
#include "io/job/plan.hpp"
#include "io/text/bytes.hpp"

namespace fairgrid {

/// The version of the results file and of the journal.
inline constexpr int format_version = 3;

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();
inline constexpr std::size_t longest_message = 500;

inline std::optional<double> if_present(double number) {
  return std::isnan(number) ? std::nullopt : std::optional(number);
}

/// The values are stored in journals.
enum class Status : std::uint8_t { ok, timeout, crash, memory, invalid, error };
inline constexpr int status_count = 6;

std::string_view status_name(Status status);
std::optional<Status> status_named(std::string_view name);

/// A timeout is a result, not a failure.
inline bool is_failure(Status status) { return status > Status::timeout; }

/// What made a row, beyond what its key says.
struct Origin {
  Limits limits;
  /// An algorithm within our own process needed no more than this. Infinite if that is not known.
  double address_space_bytes = INFINITY;
  /// As program_text gives it.
  std::string program;

  auto operator<=>(const Origin&) const = default;
};

/// How much of each stream a command had printed by a moment.
struct LogMark {
  double seconds = 0;
  std::uint32_t output_bytes = 0;
  std::uint32_t error_bytes = 0;
};

/// What a command printed; of a long stream, the start and the end.
struct Log {
  std::string output;
  std::string errors;
  /// So that it can be read again as it came. A clipped log has none.
  std::vector<LogMark> marks;

  [[nodiscard]] bool empty() const { return output.empty() && errors.empty(); }
};

/// A solution that is no list of integers.
struct SolutionText {
  std::string bytes;
  /// Otherwise it is a file or an output that was passed on unread.
  bool is_json = false;

  bool operator==(const SolutionText&) const = default;
};

/// The best objective and bound at a moment of a run.
struct TracePoint {
  double seconds = 0;
  double objective = missing;
  double bound = missing;
};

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
  /// Rows of format 1 have none.
  std::optional<Origin> origin;
  double peak_memory_bytes = missing;
  Log log;
  std::vector<TracePoint> trace;
  std::vector<TextMeasurement> text_metrics;
  Conclusion conclusion = Conclusion::none;
  std::optional<SolutionText> solution_text;
  /// If the check failed the row: the rest of its answer, as JSON, for a mended check to judge.
  std::string refused_claims;

  [[nodiscard]] bool has_same_solution(const Outcome& other) const {
    return solution == other.solution && solution_text == other.solution_text;
  }
};

using OutcomeVisitor = std::function<void(const Outcome&)>;

/// Appends the outcome as a record: its length in four bytes, then its fields. It may end
/// after the solution, as all records of format 1 do, or after the origin, or after the trace, as
/// in format 2. Then come any extras, each a letter and counted bytes.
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
