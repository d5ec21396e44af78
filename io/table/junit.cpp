// JUnit XML has no standard. A test's file is an attribute of it or of a suite around it, or for
// pytest follows from its class; and else a suite stands for a file, as in Jest and Playwright.
#include <fmt/format.h>

#include <set>

#include "algorithms/core/names.hpp"
#include "io/table/timing_sums.hpp"
#include "io/text/xml.hpp"

namespace fairgrid {
namespace {

/// "tests.test_db.TestLoad" is the file "tests/test_db.py" and the class "TestLoad".
std::pair<std::string, std::string> python_place(std::string_view class_name) {
  const std::vector<std::string_view> parts = parts_between(class_name, '.');
  auto first_class = parts.end();
  while (first_class - parts.begin() > 1 && !first_class[-1].empty() &&
         first_class[-1][0] != lower_case_letter(first_class[-1][0]))
    --first_class;
  return {join(std::span(parts.begin(), first_class), "/") + ".py",
          join(std::span(first_class, parts.end()), "::")};
}

class JunitReader : public XmlHandler {
 public:
  JunitReader(const TextFile& file, std::string_view sum_by) : file_(file), sum_by_(sum_by) {}

  void open(std::string_view element, const XmlAttributes& attributes) override {
    if (element == "testsuite") {
      Suite suite{std::string(attributes["name"]), file_in(attributes), seconds_in(attributes)};
      suites_.back().has_suites = true;
      suites_.push_back(std::move(suite));
    } else if (element == "testcase") {
      const std::string job = job_of(attributes);
      if (job.empty()) file_.fail(0, "a testcase has no name, nor a file or a suite that has one");
      const Decimal seconds = seconds_in(attributes);
      sums.add(job, seconds);
      suites_.back().jobs.insert(job);
      suites_.back().unexplained =
          suites_.back().unexplained + Decimal{-seconds.digits, seconds.exponent};
    }
  }

  /// A suite's own time includes its setup, which belongs to its job if it has just one.
  void close(std::string_view element) override {
    if (element != "testsuite") return;
    Suite suite = std::move(suites_.back());
    suites_.pop_back();
    const std::string& own = sum_by_ == "file" && !suite.file.empty() ? suite.file : suite.name;
    if (suite.jobs.empty() && !own.empty() && own != "pytest") suite.jobs.insert(own);
    if (sum_by_ != "test" && !suite.has_suites && suite.jobs.size() == 1 &&
        suite.unexplained.digits > 0)
      sums.add(*suite.jobs.begin(), suite.unexplained);
  }

  TimingSums sums{.form = "JUnit XML"};

 private:
  struct Suite {
    std::string name;
    std::string file;
    /// Its time, less that of its tests.
    Decimal unexplained;
    std::set<std::string> jobs;
    bool has_suites = false;
  };

  [[nodiscard]] std::string file_in(const XmlAttributes& attributes) const {
    for (const char* name : {"file", "filepath", "filename"}) {
      if (!attributes[name].empty()) return std::string(attributes[name]);
    }
    return suites_.back().file;
  }

  [[nodiscard]] Decimal seconds_in(const XmlAttributes& attributes) const {
    const std::string_view text = trimmed(attributes["time"]);
    if (text.empty()) return {};
    std::optional<Decimal> seconds = parse_amount(text, text.find('.') == text.npos ? ',' : '.');
    if (!seconds || seconds->digits < 0) {
      file_.fail(0, fmt::format("the time of {} must be a number of seconds, not {}",
                                excerpt(attributes["name"]), excerpt(text)));
    }
    return *seconds;
  }

  [[nodiscard]] std::string job_of(const XmlAttributes& attributes) const {
    const std::string& suite = suites_.back().name;
    const std::string name(attributes["name"]);
    std::string file = file_in(attributes);
    std::string owner(attributes["classname"]);
    const bool is_pytest = suite == "pytest";
    if (is_pytest) {
      // A module that was skipped whole has no class, and its own name as the test's.
      const auto [module, classes] = python_place(owner.empty() ? name : owner);
      if (file.empty()) file = module;
      owner = classes.empty() ? file : file + "::" + classes;
    }
    if (sum_by_ == "file" && !file.empty()) return file;
    if (sum_by_ == "test")
      return owner.empty() || owner == name ? name : owner + (is_pytest ? "::" : ".") + name;
    if (!owner.empty() && (sum_by_ == "class" || suite.empty())) return owner;
    return suite.empty() ? name : suite;
  }

  const TextFile& file_;
  std::string_view sum_by_;
  /// The first stands for the document.
  std::vector<Suite> suites_{1};
};

}  // namespace

std::optional<TimingSums> junit_sums(const TextFile& file, std::string_view sum_by) {
  const std::size_t start = file.text.find_first_not_of(" \t\n");
  if (start == std::string::npos || file.text[start] != '<' ||
      file.text.find("<testsuite") == std::string::npos)
    return std::nullopt;
  JunitReader reader(file, sum_by);
  read_xml(file.name, std::string_view(file.text).substr(start), reader);
  return std::move(reader.sums);
}

}  // namespace fairgrid
