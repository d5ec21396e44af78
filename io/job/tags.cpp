#include "io/job/tags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "io/job/expected.hpp"
#include "io/results/columns.hpp"
#include "io/table/delimiter.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

/// A number, if that is how the text would be written again.
Value typed(const std::string& text) {
  const char* end = text.data() + text.size();
  std::int64_t whole = 0;
  if (std::from_chars(text.data(), end, whole).ptr == end && std::to_string(whole) == text)
    return whole;
  return text;
}

/// The same, but any fraction is a number too. "1,200" could mean two, and stays text.
Value attribute_value(const std::string& cell) {
  std::string text = cell;
  if (const std::size_t comma = text.find(','); comma != text.npos && comma + 4 != text.size())
    text[comma] = '.';
  const char* end = text.data() + text.size();
  double real = 0;
  const bool is_fraction = text.find('.') != std::string::npos &&
                           std::from_chars(text.data(), end, real).ptr == end &&
                           std::isfinite(real);
  return is_fraction ? Value(real) : typed(cell);
}

bool means_no_value(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "?" || cell == "NA" || lower_case(cell) == "nan";
}

}  // namespace

BlockTags::BlockTags(const TomlValue& block, const std::vector<std::string>& own_keys, Job& job)
    : job_(job) {
  const auto find = [&](const char* key) {
    return std::ranges::count(own_keys, key) > 0 ? std::nullopt : block.find(key);
  };
  if (const auto tags = find("tags")) {
    for (const TomlValue& tag : tags->members()) tags_.set(tag.key(), tag.scalar());
  }
  attributes_key_ = find("attributes");
  if (!attributes_key_) return;
  if (!block.find("files"))
    attributes_key_->fail("attributes are found by file, so they need files");
  attributes_key_->blame(
      [&] { read_attributes(std::filesystem::path(job.directory) / attributes_key_->text()); });
}

void BlockTags::read_attributes(const std::filesystem::path& path) {
  const TextFile file = read_text_file(path);
  const Records records(file, detect_delimiter(file));
  std::size_t header = 0;
  while (header < records.size() && records.cell(header, 0).starts_with('#')) ++header;
  if (header + 1 >= records.size()) file.fail(1, "attributes need a header and a row");
  const std::size_t width = records.filled_width(header);
  std::size_t key = 0;
  for (std::size_t column = 0; column < width; ++column) {
    if (lower_case(records.cell(header, column)) == "source") key = column;
  }
  if (width < 2) file.fail(records.line(header), "attributes need a column beside 'source'");
  for (std::size_t row = header + 1; row < records.size(); ++row) {
    if (records.filled_width(row) > width)
      file.fail(records.line(row), "this row has more cells than the header");
    Settings values;
    for (std::size_t column = 0; column < width; ++column) {
      const std::string cell(records.cell(row, column));
      if (column == key || means_no_value(cell)) continue;
      const std::string_view heading = records.cell(header, column);
      const std::string_view name = lower_case(heading) == expected_tag ? expected_tag : heading;
      if (values.has(name))
        file.fail(records.line(header), fmt::format("two columns are headed {}", excerpt(name)));
      values.set(name, attribute_value(cell));
    }
    const std::string name = std::filesystem::path(records.cell(row, key)).lexically_normal();
    if (attributes_.emplace(name, values).first->second != values)
      file.fail(records.line(row), fmt::format("{} has another row further up", excerpt(name)));
  }
}

/// The longest end of the path that has a row, with or without the file's endings.
const Settings* BlockTags::attributes_of(const std::filesystem::path& source) const {
  const std::string whole = source.lexically_normal();
  for (std::size_t start = 0; start != std::string::npos;) {
    for (std::filesystem::path name = whole.substr(start);; name.replace_extension()) {
      if (const auto row = attributes_.find(name); row != attributes_.end()) return &row->second;
      if (!name.has_extension()) break;
    }
    const std::size_t slash = whole.find('/', start);
    start = slash == std::string::npos ? slash : slash + 1;
  }
  return nullptr;
}

void BlockTags::add(const std::string& name, const Value& value, InstanceBlock& instance) {
  if (const Value* earlier = instance.tags.find(name)) {
    if (to_text(*earlier) == to_text(value)) return;
    throw InputError(fmt::format("{} has two values for '{}': {} and {}", instance.file->source,
                                 name, to_text(*earlier), to_text(value)));
  }
  const auto column = std::ranges::find(job_.grid, name, &GridColumn::name);
  const bool is_taken = column != job_.grid.end()
                            ? !column->is_tag
                            : name.empty() || is_fixed_column(name) ||
                                  std::ranges::count(job_.metrics, name, &Metric::name) > 0;
  if (is_taken)
    throw InputError(fmt::format("a tag cannot be called '{}': a column has that name", name));
  if (name == expected_tag && job_.is_decision && !expected_conclusion(to_text(value)))
    throw InputError(fmt::format("expected must be yes, no or unknown, not '{}'", to_text(value)));
  include_value(job_.grid, name, value).is_tag = true;
  instance.tags.set(name, value);
}

void BlockTags::apply(const Settings& families, InstanceBlock& instance, FileNotes& notes) {
  for (const auto& [name, value] : families) add(name, typed(to_text(value)), instance);
  for (const auto& [name, value] : tags_) add(name, value, instance);
  if (!attributes_key_) return;
  const std::string& source = instance.file->source;
  const Settings* attributes = attributes_of(source);
  if (attributes == nullptr)
    return notes.add(source, "it has no row in " + attributes_key_->text());
  has_found_attributes_ = true;
  for (const auto& [name, value] : *attributes) add(name, value, instance);
}

void BlockTags::finish() const {
  if (!attributes_key_ || has_found_attributes_) return;
  attributes_key_->fail(fmt::format(
      "no row of {} names one of these files; its column 'source', or else its first, must give "
      "a file's path or name",
      attributes_key_->text()));
}

}  // namespace fairgrid
