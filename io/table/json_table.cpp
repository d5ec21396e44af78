#include "io/table/json_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/measure.hpp"
#include "io/table/numbering.hpp"
#include "io/text/json.hpp"

namespace fairgrid {
namespace {

using JsonMembers = std::vector<std::pair<std::string, JsonValue>>;

bool is_container(JsonValue value) { return value.is_array() || value.is_object(); }

std::vector<JsonValue> contents_of(JsonValue value) {
  if (value.is_array()) return value.items("a list");
  std::vector<JsonValue> values;
  for (const auto& [key, member] : value.members()) values.push_back(member);
  return values;
}

bool is_list_of_records(JsonValue value) {
  if (!value.is_array()) return false;
  const std::vector<JsonValue> items = contents_of(value);
  return !items.empty() && items.front().is_object();
}

std::string json_cell(JsonValue value) {
  switch (value.kind()) {
    case JsonValue::Kind::null:
      return "";
    case JsonValue::Kind::flag:
      return value.flag("a cell") ? "true" : "false";
    case JsonValue::Kind::integer:
      return std::to_string(value.integer("a cell", INT64_MIN, INT64_MAX));
    case JsonValue::Kind::real:
      return json_number(value.real("a cell"));
    case JsonValue::Kind::text:
      return std::string(trimmed(value.text("a cell")));
    default:
      std::string joined;
      for (const JsonValue item : contents_of(value)) joined += json_cell(item) + list_separator;
      return joined;
  }
}

bool holds_amount(JsonValue value) { return !is_container(value) && is_quantity(json_cell(value)); }

/// Beside names and their amounts, a key such as "_note" or "$schema" that has none.
bool is_remark(const std::pair<std::string, JsonValue>& member) {
  const auto& [key, value] = member;
  return !holds_amount(value) &&
         (key.find_first_of("_$#@") == 0 || key.starts_with("//") ||
          has_only_words(key, {"note", "comment", "description", "version", "schema", "meta",
                               "metadata", "generated", "updated", "created", "at", "by", "unit",
                               "source", "commit", "date"}));
}

class JsonTable {
 public:
  JsonTable(const TextFile& file, TableShape shape) : file_(file), shape_(shape) {}

  TableFrame read(JsonValue root) {
    root = unwrapped(root);
    if (const JsonMembers jobs = beside_remarks(root); !jobs.empty()) {
      read_dictionary(jobs);
      return std::move(layout_);
    }
    const std::vector<JsonValue> values = contents_of(root);
    if (values.empty()) root.fail("the JSON holds no jobs");
    const bool records = values.front().is_object();
    for (const JsonValue value : values) {
      const bool alike = records ? value.is_object()
                                 : is_container(value) == is_container(values.front()) ||
                                       (shape_ == TableShape::names && !value.is_object());
      if (!alike)
        value.fail("this entry is of another kind than the first, so the JSON is no table");
    }
    if (root.is_object() && holds_columns(root.members())) {
      read_columns(root.members());
    } else if (records) {
      read_records(root);
    } else if (root.is_object()) {
      read_dictionary(root.members());
    } else {
      layout_.form = values.front().is_array() ? json_rows_form : "a JSON list";
      for (const JsonValue value : values) add_row({}, value);
    }
    return std::move(layout_);
  }

 private:
  /// The data within {"tests": [...]}, which may have some facts beside it.
  [[nodiscard]] JsonValue unwrapped(JsonValue root) const {
    if (!root.is_object()) return root;
    JsonMembers members = root.members();
    const std::size_t count = members.size();
    std::erase_if(members, [](const auto& member) { return !is_container(member.second); });
    const auto has_records = [](const auto& member) { return is_list_of_records(member.second); };
    if (std::ranges::count_if(members, has_records) == 1) {
      std::erase_if(members, std::not_fn(has_records));
    } else if (count != 1 || members.empty() ||
               (shape_ != TableShape::list &&
                std::ranges::none_of(contents_of(members[0].second), is_container))) {
      return root;
    }
    if (count > 1) file_.note(0, fmt::format("only the key {} is read", excerpt(members[0].first)));
    return unwrapped(members[0].second);
  }

  /// A dictionary's names and amounts, if it has remarks too.
  [[nodiscard]] JsonMembers beside_remarks(JsonValue root) const {
    if (shape_ != TableShape::list || !root.is_object()) return {};
    JsonMembers jobs;
    std::vector<std::string> remarks;
    for (auto& member : root.members()) {
      if (is_remark(member)) {
        remarks.push_back(member.first);
      } else if (is_container(member.second)) {
        return {};
      } else {
        jobs.push_back(std::move(member));
      }
    }
    if (jobs.empty() || remarks.empty()) return {};
    for (const std::string& key : remarks)
      file_.note(0,
                 fmt::format("the key {} has no amount, so it is taken for no job", excerpt(key)));
    return jobs;
  }

  /// A data frame by its columns: lists, or dictionaries whose keys number the rows.
  [[nodiscard]] bool holds_columns(const JsonMembers& members) const {
    bool headed = false;
    for (const auto& [key, value] : members) {
      if (!is_container(value)) return false;
      if (value.is_object() && !value.find("0")) return false;
      headed = headed || heads_names(key);
    }
    return headed || shape_ == TableShape::list;
  }

  void read_columns(const JsonMembers& members) {
    std::vector<std::string> cells;
    std::vector<std::vector<JsonValue>> columns;
    for (const auto& [key, value] : members) {
      cells.push_back(key);
      columns.push_back(contents_of(value));
      if (columns.back().size() != columns.front().size()) {
        value.fail(fmt::format("{} and {} differ in length", excerpt(cells[0]), excerpt(key)));
      }
    }
    add_header(cells, members[0].second);
    for (std::size_t row = 0; row < columns[0].size(); ++row) {
      std::ranges::transform(columns, cells.begin(),
                             [&](const auto& column) { return json_cell(column[row]); });
      add_cells(cells, columns[0][row]);
    }
  }

  void read_dictionary(const JsonMembers& members) {
    layout_.form = "a JSON dictionary";
    layout_.keys_name_rows = true;
    for (const auto& [key, value] : members) {
      if (shape_ == TableShape::names) {
        add_cells({key, json_cell(value)}, value);
      } else {
        add_row({key}, value);
      }
    }
  }

  /// A nested field is headed as in "call.duration".
  template <class Visit>
  static void for_each_field(JsonValue record, const std::string& prefix, const Visit& visit) {
    for (const auto& [key, value] : record.members()) {
      if (prefix.size() + key.size() > 1000) value.fail("a key is too long for a heading");
      if (value.is_object()) {
        for_each_field(value, prefix + key + '.', visit);
      } else {
        visit(prefix + key, value);
      }
    }
  }

  void read_records(JsonValue root) {
    const std::vector<JsonValue> records = contents_of(root);
    const JsonMembers named = root.is_object() ? root.members() : JsonMembers();
    layout_.keys_name_rows = root.is_object();
    if (root.is_object() && shape_ != TableShape::list) {
      file_.note(0, "the outer keys are taken for the jobs");
    }
    std::vector<std::string> headings(root.is_object() ? 1 : 0);
    Numbering column_of(headings);
    for (const JsonValue record : records) {
      for_each_field(record, "", [&](const std::string& key, JsonValue) { column_of(key); });
    }
    if (headings.size() * records.size() > most_table_cells) {
      root.fail("the records have too many different keys to be a table");
    }
    add_header(headings, root);
    for (std::size_t row = 0; row < records.size(); ++row) {
      std::vector<std::string> cells(headings.size());
      if (root.is_object()) cells[0] = named[row].first;
      for_each_field(records[row], "", [&](const std::string& key, JsonValue value) {
        std::string& cell = cells[column_of(key)];
        if (!cell.empty()) value.fail(fmt::format("the key {} is given twice", excerpt(key)));
        cell = json_cell(value);
      });
      add_cells(cells, records[row]);
    }
  }

  void add_header(const std::vector<std::string>& headings, JsonValue place) {
    layout_.form = "JSON records";
    add_cells(headings, place);
    layout_.header_row = layout_.first_row++;
  }

  void add_row(std::vector<std::string> cells, JsonValue value) {
    for (const JsonValue item : value.is_array() ? contents_of(value) : std::vector{value}) {
      cells.push_back(json_cell(item));
    }
    add_cells(cells, value);
  }

  void add_cells(const std::vector<std::string>& cells, JsonValue place) {
    if (std::ranges::all_of(cells, &std::string::empty)) place.fail("this entry is empty");
    // Places come in the file's order, so each line end is counted once.
    for (; offset_ < place.offset(); ++offset_) line_ += file_.text[offset_] == '\n' ? 1 : 0;
    layout_.records.add_row(file_, cells, line_);
  }

  const TextFile& file_;
  TableShape shape_;
  /// As between commas, a point is a decimal point.
  TableFrame layout_{.delimiter = Delimiter::comma};
  std::size_t offset_ = 0;
  std::size_t line_ = 1;
};

}  // namespace

TableFrame json_frame(const TextFile& file, TableShape shape) {
  const JsonDocument document(file);
  return JsonTable(file, shape).read(document.root());
}

}  // namespace fairgrid
