#include "io/results/side_tables.hpp"

#include <algorithm>
#include <cmath>

namespace fairgrid {
namespace {

/// Keeps the chunks of a table that is usually empty small.
constexpr std::size_t side_chunk_rows = 1023;
constexpr std::size_t log_chunk_bytes = 1 << 17;

std::string table_name(RunTableName beside, const std::string& name) {
  return beside == RunTableName::runs ? name : "retired_" + name;
}

RowLayout side_layout(RunTableName beside, const std::vector<Field>& own_fields) {
  RowLayout layout;
  layout.add("run", Field::Kind::text, 16);
  for (const Field& field : own_fields) layout.add(field.name, field.kind, field.bytes);
  if (beside == RunTableName::retired) layout.add("row", Field::Kind::integer);
  return layout;
}

const Field message_field{"message", Field::Kind::text, longest_message};
const Field byte_field{"", Field::Kind::integer, 1};

}  // namespace

SideTablesWriter::Table::Table(const hdf5::Handle& file, const std::string& name,
                               RunTableName beside, const std::vector<Field>& own_fields)
    : beside_(beside),
      layout_(side_layout(beside, own_fields)),
      table_(file, name.c_str(), layout_, side_chunk_rows) {}

TableWriter& SideTablesWriter::Table::row_of(Key run, std::int64_t row) {
  table_.set_key(layout_.fields.front(), run);
  if (beside_ == RunTableName::retired) table_.set_integer(layout_.fields.back(), row);
  return table_;
}

SideTablesWriter::SideTablesWriter(const hdf5::Handle& file, RunTableName beside)
    : failures_(file, beside == RunTableName::runs ? "failures" : "retired_messages", beside,
                {message_field}),
      logs_(file, table_name(beside, "logs"), beside,
            {{"offset"}, {"output_length"}, {"errors_length"}}),
      log_text_(file, table_name(beside, "log_text").c_str(), {{byte_field}, 1}, log_chunk_bytes),
      log_marks_(file, table_name(beside, "log_marks"), beside,
                 {{"seconds", Field::Kind::real}, {"output_length"}, {"errors_length"}}),
      traces_(file, table_name(beside, "traces"), beside,
              {{"seconds", Field::Kind::real},
               {"objective", Field::Kind::real},
               {"bound", Field::Kind::real}}),
      answers_(
          file, table_name(beside, "answers"), beside,
          {{"offset"}, {"solution_length"}, {"claims_length"}, {"kind", Field::Kind::text, 6}}),
      answer_text_(file, table_name(beside, "answer_text").c_str(), {{byte_field}, 1},
                   log_chunk_bytes) {
  if (beside == RunTableName::runs)
    killed_.emplace(file, "killed", beside, std::vector{message_field});
}

void SideTablesWriter::add(const Outcome& outcome, std::int64_t row) {
  if (is_failure(outcome.status) || !outcome.message.empty()) {
    Table& messages = killed_ && !is_failure(outcome.status) ? *killed_ : failures_;
    TableWriter& table = messages.row_of(outcome.run, row);
    table.set_text(messages.field(0), outcome.message);
    table.end_row();
  }
  if (!outcome.log.empty()) {
    TableWriter& table = logs_.row_of(outcome.run, row);
    table.set_integer(logs_.field(0), log_text_.rows());
    table.set_integer(logs_.field(1), std::ssize(outcome.log.output));
    table.set_integer(logs_.field(2), std::ssize(outcome.log.errors));
    table.end_row();
    log_text_.append_bytes(outcome.log.output);
    log_text_.append_bytes(outcome.log.errors);
  }
  for (const LogMark& mark : outcome.log.marks) {
    TableWriter& table = log_marks_.row_of(outcome.run, row);
    table.set_real(log_marks_.field(0), mark.seconds);
    table.set_integer(log_marks_.field(1), mark.output_bytes);
    table.set_integer(log_marks_.field(2), mark.error_bytes);
    table.end_row();
  }
  if (const auto& text = outcome.solution_text; text || !outcome.refused_claims.empty()) {
    TableWriter& table = answers_.row_of(outcome.run, row);
    table.set_integer(answers_.field(0), answer_text_.rows());
    table.set_integer(answers_.field(1), text ? std::ssize(text->bytes) : 0);
    table.set_integer(answers_.field(2), std::ssize(outcome.refused_claims));
    if (text) table.set_text(answers_.field(3), text->is_json ? "json" : "unread");
    table.end_row();
    if (text) answer_text_.append_bytes(text->bytes);
    answer_text_.append_bytes(outcome.refused_claims);
  }
  for (const TracePoint& point : outcome.trace) {
    TableWriter& table = traces_.row_of(outcome.run, row);
    table.set_real(traces_.field(0), point.seconds);
    table.set_real(traces_.field(1), point.objective);
    table.set_real(traces_.field(2), point.bound);
    table.end_row();
  }
}

void SideTablesWriter::finish() {
  for (Table* table : {&failures_, &logs_, &log_marks_, &traces_, &answers_}) table->finish();
  answer_text_.finish();
  if (killed_) killed_->finish();
  log_text_.finish();
}

SideTablesReader::Table::Table(const hdf5::Handle& file, const std::string& name)
    : table_(file, name.c_str()), by_row_(table_.layout().find("row") != nullptr) {
  const Field& owner = field(by_row_ ? "row" : "run");
  for (std::size_t index = 0; index < table_.rows(); ++index) {
    const auto [chunk, row] = table_.seek(index);
    const std::uint64_t id = by_row_ ? chunk.integer(owner, row) : chunk.key(owner, row);
    ++ranges_.try_emplace(id, index, 0).first->second.second;
  }
}

const Field& SideTablesReader::Table::field(std::string_view name) const {
  return table_.layout().at(name);
}

template <class Visit>
void SideTablesReader::Table::for_rows_of(Key run, std::int64_t row, Visit visit) {
  const auto range = ranges_.find(by_row_ ? row : run);
  if (range == ranges_.end()) return;
  const auto [first, count] = range->second;
  for (std::size_t index = first; index < first + count; ++index) {
    const auto [chunk, place] = table_.seek(index);
    visit(chunk, place);
  }
}

SideTablesReader::SideTablesReader(const hdf5::Handle& file, RunTableName beside, Detail detail) {
  if (beside == RunTableName::runs) {
    messages_.emplace_back(file, "failures");
    messages_.emplace_back(file, "killed");
  } else {
    messages_.emplace_back(file, "retired_messages");
  }
  if (detail < Detail::traces || !hdf5::has_object(file, table_name(beside, "logs"))) return;
  traces_.emplace(file, table_name(beside, "traces"));
  if (detail >= Detail::solutions && hdf5::has_object(file, table_name(beside, "answers"))) {
    answers_.emplace(file, table_name(beside, "answers"));
    answer_text_.emplace(file, table_name(beside, "answer_text").c_str());
  }
  if (detail < Detail::everything) return;
  if (answers_) log_marks_.emplace(file, table_name(beside, "log_marks"));
  logs_.emplace(file, table_name(beside, "logs"));
  log_text_.emplace(file, table_name(beside, "log_text").c_str());
}

void SideTablesReader::complete(Outcome& outcome, std::int64_t row) {
  outcome.message.clear();
  for (Table& table : messages_) {
    table.for_rows_of(outcome.run, row, [&](const Chunk& chunk, std::size_t place) {
      outcome.message = chunk.text(table.field("message"), place);
    });
  }
  outcome.log = {};
  outcome.trace.clear();
  outcome.solution_text.reset();
  outcome.refused_claims.clear();
  if (answers_) {
    answers_->for_rows_of(outcome.run, row, [&](const Chunk& chunk, std::size_t place) {
      const auto number = [&](const char* name) {
        return chunk.integer(answers_->field(name), place);
      };
      const std::int64_t length = number("solution_length");
      if (const std::string kind = chunk.text(answers_->field("kind"), place); !kind.empty())
        outcome.solution_text = {answer_text_->bytes(number("offset"), length), kind == "json"};
      outcome.refused_claims =
          answer_text_->bytes(number("offset") + length, number("claims_length"));
    });
  }
  if (log_marks_) {
    log_marks_->for_rows_of(outcome.run, row, [&](const Chunk& chunk, std::size_t place) {
      const auto length = [&](const char* name) {
        return static_cast<std::uint32_t>(chunk.integer(log_marks_->field(name), place));
      };
      outcome.log.marks.push_back({chunk.real(log_marks_->field("seconds"), place),
                                   length("output_length"), length("errors_length")});
    });
  }
  if (!traces_) return;
  traces_->for_rows_of(outcome.run, row, [&](const Chunk& chunk, std::size_t place) {
    const auto number = [&](const char* name) { return chunk.real(traces_->field(name), place); };
    outcome.trace.push_back({number("seconds"), number("objective"), number("bound")});
  });
  if (!logs_) return;
  logs_->for_rows_of(outcome.run, row, [&](const Chunk& chunk, std::size_t place) {
    const auto number = [&](const char* name) { return chunk.integer(logs_->field(name), place); };
    outcome.log.output = log_text_->bytes(number("offset"), number("output_length"));
    outcome.log.errors =
        log_text_->bytes(number("offset") + outcome.log.output.size(), number("errors_length"));
  });
}

std::int64_t OriginTable::number_of(const std::optional<Origin>& origin) {
  if (!origin) return no_origin;
  if (!origins_.empty() && origins_[last_] == *origin) return last_;
  const auto [known, is_new] = numbers_.try_emplace(*origin, std::ssize(origins_));
  if (is_new) origins_.push_back(*origin);
  return last_ = known->second;
}

void OriginTable::write(const hdf5::Handle& file) const {
  std::size_t program_bytes = 1;
  for (const Origin& origin : origins_)
    program_bytes = std::max(program_bytes, origin.program.size());
  RowLayout layout;
  const Field seconds = layout.add("time_limit_seconds", Field::Kind::real);
  const Field bytes = layout.add("memory_limit_bytes", Field::Kind::real);
  const Field cores = layout.add("cores", Field::Kind::integer, 4);
  const Field address_space = layout.add("address_space_bytes", Field::Kind::real);
  const Field program = layout.add("program", Field::Kind::text, program_bytes);
  const Field allowance = layout.add("allowance_seconds", Field::Kind::real);
  const Field cpu = layout.add("cpu_limit_seconds", Field::Kind::real);
  TableWriter table(file, "origins", layout, origins_.size());
  for (const Origin& origin : origins_) {
    table.set_real(seconds, origin.limits.seconds.value_or(missing));
    table.set_real(bytes,
                   origin.limits.bytes ? static_cast<double>(*origin.limits.bytes) : missing);
    table.set_integer(cores, origin.limits.cores);
    table.set_real(address_space, origin.address_space_bytes);
    table.set_text(program, origin.program);
    table.set_real(cpu, origin.limits.cpu_seconds.value_or(missing));
    table.set_real(allowance, origin.limits.allowance.value_or(missing));
    table.end_row();
  }
  table.finish();
}

std::vector<Origin> read_origins(const hdf5::Handle& file) {
  std::vector<Origin> origins;
  if (!hdf5::has_object(file, "origins")) return origins;
  TableReader table(file, "origins");
  for (std::size_t index = 0; index < table.rows(); ++index) {
    const auto place = table.seek(index);
    const auto number = [&](const char* name) {
      const Field* field = table.layout().find(name);
      return field == nullptr ? missing : place.first.real(*field, place.second);
    };
    Origin& origin = origins.emplace_back();
    origin.limits = {
        if_present(number("time_limit_seconds")), if_present(number("memory_limit_bytes")),
        static_cast<int>(std::fmax(1, number("cores"))), if_present(number("allowance_seconds")),
        if_present(number("cpu_limit_seconds"))};
    origin.address_space_bytes = number("address_space_bytes");
    origin.program = place.first.text(table.layout().at("program"), place.second);
  }
  return origins;
}

}  // namespace fairgrid
