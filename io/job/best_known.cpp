// The file of best known values: a row names an instance, and gives an objective, a bound or both.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "io/job/job_blocks.hpp"
#include "io/job/plan.hpp"
#include "io/table/delimiter.hpp"
#include "io/text/letters.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// The job's instances under every name by which a row may call them.
class InstanceNames {
 public:
  struct Named {
    Key key;
    /// For a file, its own grid values; they tell apart the instances that one file gives.
    Settings parameters;
  };

  explicit InstanceNames(const Job& job) : plan_(job) {
    std::map<Key, std::uint32_t> cell_of_content;
    for (std::uint32_t cell = 0; cell < plan_.cells().size(); ++cell) {
      if (plan_.file(cell)) cell_of_content.emplace(plan_.file(cell)->content, cell);
    }
    // A file that repeats another's instance has no cell of its own.
    for (const InstanceBlock& block : job.blocks) {
      if (!block.file) continue;
      const std::uint32_t cell = cell_of_content.at(block.file->content);
      const std::filesystem::path source = block.file->source;
      const Named named{plan_.instance_key({cell}), plan_.parameters(cell)};
      paths_[source.lexically_normal()].push_back(named);
      for (const std::string& name : std::set<std::string>{source.filename(), source.stem()})
        short_names_[name].push_back(named);
    }
  }

  [[nodiscard]] std::vector<Named> find(const std::string& name) {
    const std::string path = std::filesystem::path(name).lexically_normal();
    if (paths_.contains(path)) return paths_.at(path);
    if (short_names_.contains(name)) return short_names_.at(name);
    Key key = 0;
    const char* end = std::from_chars(name.data(), name.data() + name.size(), key, 16).ptr;
    if (name.size() != 16 || end != name.data() + name.size()) return {};
    if (keys_.empty()) {
      plan_.for_each_task([&](Task task) {
        if (task.slot == 0) keys_.emplace(plan_.instance_key(task), task.cell);
      });
    }
    if (!keys_.contains(key)) return {};
    return {{key, plan_.parameters(keys_.at(key))}};
  }

 private:
  Plan plan_;
  std::map<std::string, std::vector<Named>> paths_;
  std::map<std::string, std::vector<Named>> short_names_;
  std::map<Key, std::uint32_t> keys_;
};

class KnownTable {
 public:
  explicit KnownTable(const std::filesystem::path& path)
      : file_(read_text_file(path)), records_(file_, detect_delimiter(file_)) {
    while (header_ < records_.size() && records_.cell(header_, 0).starts_with('#')) ++header_;
    if (header_ + 1 >= records_.size()) file_.fail(1, "best known values need a header and a row");
    for (std::size_t column = 0; column < records_.filled_width(header_); ++column) {
      if (!columns_.emplace(lower_case(records_.cell(header_, column)), column).second)
        fail(header_,
             fmt::format("two columns are headed {}", excerpt(records_.cell(header_, column))));
    }
    if (!(has("source") || has("instance")) || !has("objective"))
      fail(header_, "the header needs the columns 'source' or 'instance', and 'objective'");
  }

  [[nodiscard]] std::size_t first_row() const { return header_ + 1; }
  [[nodiscard]] std::size_t end_row() const { return records_.size(); }
  [[noreturn]] void fail(std::size_t row, std::string_view cause) const {
    file_.fail(records_.line(row), cause);
  }

  [[nodiscard]] std::string cell(std::size_t row, const std::string& column) const {
    return has(column) ? std::string(records_.cell(row, columns_.at(column))) : "";
  }

  [[nodiscard]] KnownValue value(std::size_t row) const {
    if (records_.filled_width(row) > columns_.size())
      fail(row, "this row has more cells than the header");
    KnownValue known;
    known.objective = number(row, "objective", known.objective_rounding);
    known.bound = number(row, "bound", known.bound_rounding);
    return known;
  }

 private:
  [[nodiscard]] bool has(const std::string& column) const { return columns_.contains(column); }

  std::optional<double> number(std::size_t row, const std::string& column, double& rounding) const {
    const std::string text = lower_case(cell(row, column));
    if (text.empty() || text == "-" || text == "na" || text == "n/a" || text == "nan")
      return std::nullopt;
    double figure = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), figure);
    if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(figure))
      fail(row, fmt::format("the {} must be a plain number such as 7542.5, not {}", column,
                            excerpt(text)));
    if (figure != std::floor(figure) && text.find('e') == std::string::npos)
      rounding = 0.5 * std::pow(0.1, static_cast<double>(text.size() - text.find('.') - 1));
    return figure;
  }

  TextFile file_;
  Records records_;
  std::size_t header_ = 0;
  std::map<std::string, std::size_t> columns_;
};

std::optional<Key> instance_of(const KnownTable& table, std::size_t row, InstanceNames& names) {
  const std::string name =
      table.cell(row, table.cell(row, "instance").empty() ? "source" : "instance");
  std::set<Key> keys;
  for (const auto& [key, parameters] : names.find(name)) {
    if (std::ranges::all_of(parameters, [&](const auto& parameter) {
          const std::string given = table.cell(row, lower_case(parameter.first));
          return given.empty() || given == to_text(parameter.second);
        })) {
      keys.insert(key);
    }
  }
  if (keys.size() > 1) {
    table.fail(row, fmt::format("{} stands for {} instances; give its whole path, or add a column "
                                "for a grid parameter, such as m, that tells them apart",
                                excerpt(name), keys.size()));
  }
  return keys.empty() ? std::nullopt : std::optional(*keys.begin());
}

/// Two rows on one instance both hold, so the better objective and the tighter bound count.
void take_better(KnownValue& known, const KnownValue& more, double sign) {
  if (more.objective && (!known.objective || sign * *more.objective < sign * *known.objective)) {
    known.objective = more.objective;
    known.objective_rounding = more.objective_rounding;
  }
  if (more.bound && (!known.bound || sign * *more.bound > sign * *known.bound)) {
    known.bound = more.bound;
    known.bound_rounding = more.bound_rounding;
  }
}

void read_best_known(const std::filesystem::path& path, Job& job, std::vector<std::string>& notes) {
  const KnownTable table(path);
  InstanceNames names(job);
  const double sign = job.sense == Sense::minimise ? 1 : -1;
  std::map<Key, KnownValue> values;
  std::int64_t strangers = 0;
  for (std::size_t row = table.first_row(); row < table.end_row(); ++row) {
    const KnownValue value = table.value(row);
    const std::optional<Key> key = instance_of(table, row, names);
    strangers += key ? 0 : 1;
    if (!key || !(value.objective || value.bound)) continue;
    KnownValue& known = values.try_emplace(*key, KnownValue{*key}).first->second;
    take_better(known, value, sign);
    if (known.objective && known.bound &&
        sign * (*known.bound - *known.objective) >
            known.objective_rounding + known.bound_rounding) {
      table.fail(row,
                 fmt::format("the objective {} is better than the bound {} on the same instance",
                             *known.objective, *known.bound));
    }
  }
  if (values.empty())
    table.fail(table.first_row(), "no row gives a value for an instance of the job");
  if (strangers > 0) {
    notes.push_back(fmt::format("{}: left out {} on no instance of the job",
                                path.filename().string(), count_text(strangers, "row")));
  }
  for (const auto& [key, known] : values) job.best_known.push_back(known);
}

}  // namespace

void add_best_known(const TomlValue& key, Job& job, std::vector<std::string>& notes) {
  const std::filesystem::path path = std::filesystem::path(job.directory) / key.text();
  key.blame([&] { read_best_known(path, job, notes); });
}

}  // namespace fairgrid
