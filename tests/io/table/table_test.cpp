#include "io/table/table.hpp"

#include <gmock/gmock.h>

#include "tests/support/errors.hpp"

namespace fairgrid {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

struct Sheet {
  std::vector<std::string> names;
  std::vector<std::int64_t> values;
  int decimals = 0;
  bool operator==(const Sheet&) const = default;
};

Sheet sheet(const std::string& bytes, const Settings& options = {}) {
  const TextFile file = decode_text("in", bytes);
  const Table table(file, options, TableShape::list);
  const ScaledAmounts amounts = table.amounts({only_value_column(table, "the size")}, "a size");
  return {table.row_names(), amounts.values, amounts.decimals};
}

std::string sheet_fault(const std::string& bytes) {
  return testing::error_of([&] { sheet(bytes); });
}

std::string utf16(std::u16string_view text) {
  return {reinterpret_cast<const char*>(text.data()), 2 * text.size()};
}

TEST(Table, ReadsAFileHoweverItWasSaved) {
  const Sheet clean{{"Café", "Old mill", "Dam"}, {12005, 70, 30000}, 1};
  for (const std::string& saved : std::vector<std::string>{
           "name,size\nCafé,1200.5\nOld mill,7\nDam,3000\n",
           "\xEF\xBB\xBFNAME,Size\r\nCafé,1200.50\r\nOld mill,7\r\nDam,3E+3",
           "name,size\rCaf\xE9,\x80 1200.5\rOld mill,7\rDam,3000\r",
           utf16(u"\uFEFFname\tsize\r\nCafé\t1200.5\r\nOld mill\t7\r\nDam\t3000\r\n"),
           utf16(u"name\tsize\nCafé\t1200.5\nOld mill\t7\nDam\t3000\n"),
           "Café,1200.5\nOld mill,7\nDam,3000\n",
           "sep=;\nProjekt;Betrag\nCafé;1.200,50 €\nOld mill;7,00 €\nDam;3.000 €\n",
           "nom;montant\nCafé;1\u202F200,5\nOld mill;7\nDam;3 000\n",
           "\"name\",\"size\"\n\"Café\",\"$1,200.50\"\n\"Old mill\",\"$7\"\nDam, \"3,000\"\n",
           "Budget 2027,,,\n,,,\nname,size,,\nCafé,1200.5,,\n,,,\nOld mill,7,,\nDam,3000,,\n\n",
           "Plans, as of May\n\nwhat,cost\nCafé,1200.5\nOld mill,7\nDam,3000\n",
           "Budget 2027\nCafé,1200.5\nOld mill,7\nDam,3000\n",
           "name      size\nCafé    1200.5\nOld mill     7\nDam       3000\n",
           "Our plans for 2027\nname size\nCafé 1200.5\n\"Old mill\" 7\nDam 3000\n",
           "```csv\nname,size\nCafé,1200.5\nOld mill,7\nDam,3000\n```\n",
           "| name | size |\n|---|--:|\n| Café | 1200.5 |\n| Old mill | 7 |\n| Dam | 3000 |\n",
           ",id,size,name\n,1,1200.5,Café\n,2,7,Old mill\n,3,3000,Dam\n"}) {
    EXPECT_NO_THROW(EXPECT_EQ(sheet(saved), clean) << saved) << saved;
  }
}

TEST(Table, ReadsBareLists) {
  for (const char* saved : {"7 2 9 3", "7,2,9,3\n", "7\n2\n9\n3", "size\n7\n2\n9\n3", "7 2 9\n3"}) {
    EXPECT_THAT(sheet(saved).values, ElementsAre(7, 2, 9, 3)) << saved;
  }
  EXPECT_THAT(sheet("size\n7,5\n2,25\n").values, ElementsAre(750, 225));
}

TEST(Table, AsksWhereAFileIsAmbiguous) {
  const std::string thousands = "name;size\na;1,200\nb;7\n";
  EXPECT_THAT(sheet_fault(thousands), AllOf(HasSubstr("in:2"), HasSubstr("--decimal")));
  EXPECT_THAT(sheet(thousands, {{"decimal", "point"}}).values, ElementsAre(1200, 7));
  EXPECT_THAT(sheet(thousands, {{"decimal", "comma"}}).values, ElementsAre(12, 70));

  for (const std::string total : {"a,1\nb,2\nTotal,3\n", "a,1\nb,2\n,3\n"}) {
    EXPECT_THAT(sheet_fault(total), AllOf(HasSubstr("in:3"), HasSubstr("--last-row")));
    EXPECT_THAT(sheet(total, {{"last_row", "total"}}).values, ElementsAre(1, 2));
  }
  EXPECT_THAT(sheet("a,1\nb,2\nc,3\n").values, ElementsAre(1, 2, 3));

  const std::string two = "name,Cost,Days\na,1,5\nb,2,6\n";
  EXPECT_THAT(sheet_fault(two), HasSubstr("'Cost', 'Days' could each hold the size"));
  EXPECT_THAT(sheet(two, {{"column", "days"}}).values, ElementsAre(5, 6));

  EXPECT_THAT(sheet_fault("1,200\n3,400\n"), HasSubstr("--delimiter"));
}

TEST(Table, NamesTheLineAndCauseOfAFault) {
  EXPECT_THAT(sheet_fault("name,size\n"), HasSubstr("in:1: the table has a header but no rows"));
  EXPECT_THAT(sheet_fault("name,size\na,1\nb,-2"), HasSubstr("in:3: column 'size': a size cannot"));
  EXPECT_THAT(sheet_fault("a,NaN\nb,2\nc,4"), HasSubstr("in:1: column 2: a size must be a number"));
  EXPECT_THAT(sheet_fault("name,size\na,ten\nb,2\nc,4"), HasSubstr("in:2"));
  EXPECT_THAT(sheet_fault("a,\nb,2\nc,4"), HasSubstr("in:1: column 2: a size is missing"));
  EXPECT_THAT(sheet_fault("name,size\na,1\nb,2,3"), HasSubstr("in:3: this row has 3 cells"));
  EXPECT_THAT(sheet_fault("name,size\na,1\nb"), HasSubstr("in:3: this row has 1 cell"));
  EXPECT_THAT(sheet_fault("name,size\na,1\na,2"), HasSubstr("in:3: column 'name': duplicate"));
  EXPECT_THAT(sheet_fault("name,size\na,1e30\nb,2"), HasSubstr("too large"));
  EXPECT_THAT(sheet_fault("name;size\na;1.5\nb;2,5"), HasSubstr("decimal mark"));
  EXPECT_THAT(sheet_fault("name,size\n\"a,1\nb,2"), HasSubstr("in:2: a quotation mark"));
  EXPECT_THAT(sheet_fault("PK\x03\x04..."), HasSubstr("CSV"));
}

std::vector<std::string> notes_on(const std::string& bytes, const Settings& options = {}) {
  const TextFile file = decode_text("in", bytes);
  const Table table(file, options, TableShape::list);
  return file.notes;
}

TEST(Table, LeavesNoRowOutInSilence) {
  EXPECT_THAT(notes_on("name,size\na,1\nb,2\n"), ElementsAre());
  EXPECT_THAT(notes_on("Our plans,\nname,size\na,1\nb,2\n"),
              ElementsAre(HasSubstr("line 1: 'Our plans' is taken for a title")));
  EXPECT_THAT(notes_on("Vorhaben,Betrag\na,1\nb,2\n"), ElementsAre(HasSubstr("for the header")));
  EXPECT_THAT(notes_on("a,1\n# b,5\nc,2\n"), ElementsAre(HasSubstr("line 2: '# b,5'")));
  EXPECT_THAT(notes_on("Caf\xE9,1\nb,2\n"), ElementsAre(HasSubstr("Windows-1252")));
}

TEST(Table, AsksAboutSubtotals) {
  const std::string grouped = "a,1\nb,2\nTotal north,3\nc,5\nd,6\nSubtotal,11\nTotal,14\n";
  EXPECT_THAT(sheet_fault(grouped), AllOf(HasSubstr("in:3"), HasSubstr("--totals")));
  EXPECT_THAT(sheet(grouped, {{"totals", "skip"}}).values, ElementsAre(1, 2, 5, 6));
  EXPECT_EQ(sheet(grouped, {{"totals", "keep"}}).values.size(), 7);
  EXPECT_THAT(sheet("a,1\nb,2\nTotal station,9\nc,5\n").values, ElementsAre(1, 2, 9, 5));
}

TEST(Table, FollowsTheOptionsThatSettleItsLayout) {
  const std::string dated = "Budget 2027\nDam 300\nMill 70\n";
  EXPECT_THAT(sheet_fault(dated), HasSubstr("--skip-lines 1"));
  EXPECT_THAT(sheet(dated, {{"skip_lines", 1}}).values, ElementsAre(300, 70));
  EXPECT_THAT(sheet(dated, {{"skip_lines", 0}}).values, ElementsAre(2027, 300, 70));

  EXPECT_THAT(sheet("7,2\n9,3\n", {{"column", "all"}, {"delimiter", "comma"}}).values,
              ElementsAre(7, 2, 9, 3));
  EXPECT_THAT(sheet("area,site,size\nnorth,a,1\nnorth,b,2\n", {{"name_column", "site"}}).names,
              ElementsAre("a", "b"));
}

TEST(Table, RefusesWhatPassesItsLimits) {
  EXPECT_THAT(sheet_fault("a,1\n" + std::string(longest_cell_bytes + 1, 'b') + ",2\nc,3\n"),
              HasSubstr("in:2: a cell is longer"));
  EXPECT_THAT(sheet_fault("a,1\nb,2\nc" + std::string(most_table_columns, ',') + "3\n"),
              HasSubstr("in:3: a table may have"));
  EXPECT_THAT(sheet_fault("Caf\xC3\xA9,1\nb\xE9,2\n"), HasSubstr("in:2: the byte 0xE9"));
}

TEST(Table, LeavesRemarksOutOfAMatrix) {
  const TextFile file = decode_text("in", "job,saw,lathe,Remarks\na,4,2,urgent\nb,7,5,\n");
  const Table table(file, {}, TableShape::matrix);
  EXPECT_THAT(table.headings(table.value_columns), ElementsAre("saw", "lathe"));
  EXPECT_THAT(file.notes, ElementsAre(HasSubstr("'Remarks' is left out")));
}

TEST(Table, TellsAHeaderFromNames) {
  const auto rows = [](const std::string& bytes) {
    const TextFile file = decode_text("in", bytes);
    return Table(file, {}, TableShape::names).rows();
  };
  EXPECT_EQ(rows("Job,Machine\nsaw,left\nsand,right"), 2);
  EXPECT_EQ(rows("saw,left\nsand,left"), 2);
  EXPECT_THAT(testing::error_of([&] { rows("nurse,ward\nAda,east"); }), HasSubstr("--header"));
}

TEST(Table, KeepsEmptyCellsAndNumberedHeadings) {
  const TextFile file = decode_text("in", "job,1,2\na,4,\nb,,5.5\n");
  const Table table(file, {}, TableShape::matrix);
  EXPECT_THAT(table.headings(table.value_columns), ElementsAre("1", "2"));
  EXPECT_THAT(table.amounts(table.value_columns, "a time", EmptyCells::allowed).values,
              ElementsAre(40, -1, -1, 55));
}

}  // namespace
}  // namespace fairgrid
