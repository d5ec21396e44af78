// libFuzzer's entry for every reader that we wrote. FUZZ_READER names a problem, "xlsx", "ods",
// "job" or "journal". A reader may refuse its input, with an InputError; what it accepts must
// survive a round trip.
#include <archive.h>
#include <archive_entry.h>

#include <cstdlib>
#include <sstream>

#include "algorithms/core/names.hpp"
#include "algorithms/problems.hpp"
#include "io/job/job_file.hpp"
#include "io/results/journal.hpp"
#include "io/table/input_file.hpp"
#include "io/text/archive.hpp"
#include "io/text/letters.hpp"
#include "tests/support/built_in.hpp"

namespace fairgrid {
namespace {

void fuzz_instance(const std::string& problem, const std::string& bytes) {
  const Forms& forms = testing::built_in(problem).forms;
  // Tables need these, where other forms may refuse them.
  Settings options;
  for (const auto& [name, value] :
       Settings{{"machines", 3}, {"max_length", 40}, {"capacities", "9,8"}}) {
    if (bytes.size() % 2 == 0 && std::ranges::count(forms.options, name, &Parameter::name) > 0)
      options.set(name, value);
  }
  const TextFile file = decode_input("in", unpacked("in", bytes, 1 << 20));
  // A workbook may repeat a cell a million times, which is sound but slow.
  if (file.text.size() > 100'000) return;
  const std::string json = forms.write(testing::read_as(problem, file, options).instance);
  if (json.size() > 100'000) return;
  try {
    if (forms.write(testing::read_as(problem, {"again", json}).instance) != json) std::abort();
  } catch (const InputError&) {
    std::abort();
  }
}

/// No mutation gets past a zip's checksums, so the input is the parts, with form feeds between.
void fuzz_workbook(const std::vector<const char*>& names, const std::string& bytes) {
  const std::vector<std::string_view> parts = parts_between(bytes, '\f');
  std::string zip(bytes.size() + 4096, '\0');
  std::size_t used = 0;
  archive* writer = archive_write_new();
  archive_write_set_format_zip(writer);
  archive_write_zip_set_compression_store(writer);
  archive_write_set_bytes_per_block(writer, 0);
  archive_write_open_memory(writer, zip.data(), zip.size(), &used);
  for (std::size_t index = 0; index < std::min(names.size(), parts.size()); ++index) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, names[index]);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, std::ssize(parts[index]));
    archive_write_header(writer, entry);
    archive_write_data(writer, parts[index].data(), parts[index].size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  zip.resize(used);
  fuzz_instance(used % 4 == 1 ? "unrelated-machines" : "machine-covering", zip);
}

void fuzz_job(const std::string& bytes) {
  static const std::vector<Problem> problems = built_in_problems();
  // A job may name any file, and a fuzzer has no business opening them.
  if (bytes.find("files") != std::string::npos || bytes.find("published") != std::string::npos)
    return;
  const Plan plan = read_job(decode_text("in.toml", bytes), problems).plan;
  if (Plan(job_from_json(job_to_json(plan.job()))).run_key({}) != plan.run_key({})) std::abort();
}

void fuzz_journal(const std::string& bytes) {
  std::istringstream stream(bytes);
  read_journal(stream, [](const Outcome&) {});
  // No mutation gets past the checksums, so what lies behind them is fed directly.
  try {
    Outcome outcome;
    for_each_record(bytes, [&](std::string_view record) { read_record(record, outcome); });
  } catch (const MalformedBytes&) {
    job_from_json(bytes);
  }
}

}  // namespace
}  // namespace fairgrid

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chose the name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace fairgrid;
  static const char* chosen = std::getenv("FUZZ_READER");
  static const std::string reader = chosen == nullptr ? "job" : chosen;
  const std::string bytes(data, size);
  if (reader != "job" && reader != "journal" && reader != "xlsx" && reader != "ods")
    testing::built_in(reader);
  try {
    if (reader == "job") {
      fuzz_job(bytes);
    } else if (reader == "journal") {
      fuzz_journal(bytes);
    } else if (reader == "xlsx") {
      fuzz_workbook({"_rels/.rels", "xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                     "xl/styles.xml", "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"},
                    bytes);
    } else if (reader == "ods") {
      fuzz_workbook({"content.xml", "mimetype"}, bytes);
    } else {
      fuzz_instance(reader, bytes);
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
