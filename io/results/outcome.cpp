#include "io/results/outcome.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "algorithms/core/utf8.hpp"

namespace fairgrid {
namespace {

constexpr std::array<std::string_view, status_count> status_names{"ok",     "timeout", "crash",
                                                                  "memory", "invalid", "error"};

RecordHead take_head(ByteReader& reader) {
  const RecordHead head{reader.take<Key>(), reader.take<Status>(), reader.take<double>()};
  if (head.status > Status::error) throw MalformedBytes();
  return head;
}

/// No limit is written as zero.
void put_origin(std::string& records, const Origin& origin) {
  put(records,
      std::array{origin.limits.seconds.value_or(0),
                 static_cast<double>(origin.limits.bytes.value_or(0)), origin.address_space_bytes});
  put(records, std::int32_t{origin.limits.cores});
  put_counted(records, origin.program);
}

/// The values are stored in journals.
enum class Extra : char {
  allowance = 'a',
  conclusion = 'c',
  json_solution = 'j',
  log_marks = 'm',
  cpu_limit = 'p',
  refused_claims = 'r',
  unread_solution = 's',
  text_metric = 't'
};

std::string extras_of(const Outcome& outcome) {
  std::string extras;
  const auto add = [&](Extra extra, auto value) {
    put(extras, extra);
    put(extras, std::uint32_t{sizeof value});
    put(extras, value);
  };
  if (outcome.origin && outcome.origin->limits.allowance)
    add(Extra::allowance, *outcome.origin->limits.allowance);
  const auto add_all = [&](Extra extra, const auto& items) {
    put(extras, extra);
    put_counted(extras, std::as_bytes(std::span(items)));
  };
  if (outcome.origin && outcome.origin->limits.cpu_seconds)
    add(Extra::cpu_limit, *outcome.origin->limits.cpu_seconds);
  if (const auto& text = outcome.solution_text)
    add_all(text->is_json ? Extra::json_solution : Extra::unread_solution, text->bytes);
  if (!outcome.refused_claims.empty()) add_all(Extra::refused_claims, outcome.refused_claims);
  if (!outcome.log.marks.empty()) add_all(Extra::log_marks, outcome.log.marks);
  if (outcome.conclusion != Conclusion::none) add(Extra::conclusion, outcome.conclusion);
  for (const auto& [name, text] : outcome.text_metrics) {
    std::string bytes;
    put_counted(bytes, name);
    put(extras, Extra::text_metric);
    put_counted(extras, bytes.append(utf8_part(text, 0, longest_message)));
  }
  return extras;
}

void take_extra(ByteReader& reader, Outcome& outcome) {
  const auto extra = reader.take<Extra>();
  ByteReader bytes(reader.counted_text());
  if (extra == Extra::allowance) outcome.origin->limits.allowance = bytes.take<double>();
  if (extra == Extra::cpu_limit) outcome.origin->limits.cpu_seconds = bytes.take<double>();
  if (extra == Extra::json_solution || extra == Extra::unread_solution)
    outcome.solution_text = {std::string(bytes.rest()), extra == Extra::json_solution};
  if (extra == Extra::refused_claims) outcome.refused_claims = bytes.rest();
  while (extra == Extra::log_marks && !bytes.rest().empty())
    outcome.log.marks.push_back(bytes.take<LogMark>());
  if (extra == Extra::conclusion) outcome.conclusion = bytes.take<Conclusion>();
  if (extra == Extra::text_metric)
    outcome.text_metrics.push_back({std::string(bytes.counted_text()), std::string(bytes.rest())});
  if (outcome.conclusion > Conclusion::skipped) throw MalformedBytes();
}

void take_origin(ByteReader& reader, Origin& origin) {
  const auto [seconds, bytes, address_space] = reader.take<std::array<double, 3>>();
  origin.limits = {.cores = reader.take<std::int32_t>()};
  if (seconds > 0) origin.limits.seconds = seconds;
  if (bytes > 0 && bytes < 0x1p62) origin.limits.bytes = static_cast<std::int64_t>(bytes);
  origin.address_space_bytes = address_space;
  origin.program = reader.counted_text();
}

}  // namespace

std::string_view status_name(Status status) { return status_names[static_cast<int>(status)]; }

std::optional<Status> status_named(std::string_view name) {
  const auto index = std::ranges::find(status_names, name) - status_names.begin();
  return index == status_count ? std::nullopt : std::optional(static_cast<Status>(index));
}

void append_record(std::string& records, const Outcome& outcome) {
  const std::size_t start = records.size();
  put(records, std::uint32_t{0});
  put(records, outcome.run);
  put(records, outcome.status);
  put(records,
      std::array{outcome.wall_seconds, outcome.cpu_seconds, outcome.objective, outcome.bound});
  put(records, outcome.optimal);
  put_counted(records, outcome.host);
  put_counted(records, utf8_part(outcome.message, 0, longest_message));
  put(records, static_cast<std::uint32_t>(outcome.metrics.size()));
  for (const Measurement& metric : outcome.metrics) {
    put_counted(records, metric.name);
    put(records, metric.value);
  }
  put_counted(records, outcome.solution);
  if (outcome.origin) put_origin(records, *outcome.origin);
  const std::string extras = extras_of(outcome);
  if (outcome.origin && (!std::isnan(outcome.peak_memory_bytes) || !outcome.log.empty() ||
                         !outcome.trace.empty() || !extras.empty())) {
    put(records, outcome.peak_memory_bytes);
    put_counted(records, outcome.log.output);
    put_counted(records, outcome.log.errors);
    put_counted(records, outcome.trace);
    records += extras;
  }
  const auto length = static_cast<std::uint32_t>(records.size() - start - sizeof(std::uint32_t));
  std::memcpy(&records[start], &length, sizeof length);
}

RecordHead read_head(std::string_view record) {
  ByteReader reader(record);
  return take_head(reader);
}

void read_record(std::string_view record, Outcome& outcome) {
  ByteReader reader(record);
  const RecordHead head = take_head(reader);
  outcome.run = head.run;
  outcome.status = head.status;
  outcome.wall_seconds = head.wall_seconds;
  outcome.cpu_seconds = reader.take<double>();
  outcome.objective = reader.take<double>();
  outcome.bound = reader.take<double>();
  outcome.optimal = reader.take<std::uint8_t>() != 0;
  outcome.host = reader.counted_text();
  outcome.message = reader.counted_text();
  outcome.metrics.clear();
  for (auto left = reader.take<std::uint32_t>(); left > 0; --left) {
    outcome.metrics.push_back({std::string(reader.counted_text()), reader.take<double>()});
  }
  reader.counted_into(outcome.solution);

  outcome.peak_memory_bytes = missing;
  outcome.log.output.clear();
  outcome.log.errors.clear();
  outcome.log.marks.clear();
  outcome.solution_text.reset();
  outcome.refused_claims.clear();
  outcome.trace.clear();
  outcome.text_metrics.clear();
  outcome.conclusion = Conclusion::none;
  if (reader.rest().empty()) return outcome.origin.reset();
  take_origin(reader, outcome.origin ? *outcome.origin : outcome.origin.emplace());
  if (reader.rest().empty()) return;
  outcome.peak_memory_bytes = reader.take<double>();
  outcome.log.output = reader.counted_text();
  outcome.log.errors = reader.counted_text();
  reader.counted_into(outcome.trace);
  while (!reader.rest().empty()) take_extra(reader, outcome);
}

}  // namespace fairgrid
