"""Gives `solve` and jobs the files that people and programs write."""
import bz2
import datetime
import gzip
import json
import lzma
import os
import pathlib
import shlex
import subprocess
import tempfile
import unittest
import zipfile

import openpyxl

FAIRGRID = os.path.abspath(os.environ["FAIRGRID"])
# LibreOffice 7.4 wrote these, and calculated their formulas.
WORKBOOKS = sorted(pathlib.Path(__file__).resolve().parents[1].glob("io/table/workbooks/plan.*"))
COVER = "machine-covering --machines 2"
UNRELATED, MATCHING = "unrelated-machines", "semi-matching"
SUITES = "Suite,Tests,Wall clock\napi,300,70s\nlayout,1400,60s\nrender,500,10s\ncli,12,140s\n"
COUNTED = "2\n4\n9\n8\n7\n3\n"
LONG = "0,0,4\n0,1,6\n1,0,5\n1,1,7\n2,0,3\n2,1,2\n"
BIDS = "member #,member name,submission #,bid\n1,Ann,10,yes\n1,Ann,11,maybe\n2,Ben,11,yes\n"
BID_COLUMNS = MATCHING + " --job-column 'submission #' --machine-column 'member name'"
NESTED = "1.0G\t./a/x\n1.0G\t./a\n500M\t./b\n1.5G\t.\n1.5G\ttotal\n"
PLAIN = b"name,size\na,5\nb,3\nc,2\n"

# The command, the file, and the objective as it is shown and as --json gives it.
READ = [
    (COVER, "1 3:00 Alpha\n2 4:00 Bravo\n3 13:00 Charlie\n4 6:00 Delta\n", "13:00", 780),
    (COVER, "1. Intro (3:00)\n2. Song 2 (4:00)\n3. The end (6:30)\n", "6:30", 390),
    (COVER, "1.5G\t2019\n500M\t2020\n3.0G\t2021\n1.0G\t2022\n", "3.0G", 3208642560),
    (COVER, "1,5G photos\n500M music\n", "500.0M", 500 << 20),
    (COVER + " --totals skip", NESTED, "500.0M", 500 << 20),
    (COVER, "a,512 MiB\nb,1 GiB\nc,2 GiB\n", "1.5 GiB", 3 << 29),
    (COVER, "Item,Size,Unit\na,1,GB\nb,200,MB\nc,900,MB\n", "1 GB", 10**9),
    (COVER + " --column 'Wall clock'", SUITES, "140s", 140),
    (COVER, "Class,Time\none,18m40s\ntwo,20m\nthree,38m40s\n", "38m40s", 2320),
    (COVER, "a 1h 30m\nb 50 min\nc 0:45:00\nd 1:30\n", "1:31:30", 5490),
    (COVER, "Task,Effort\na,1.5 hours\nb,1 hour\nc,45 minutes\n", "1 hour 30 minutes", 5400),
    (COVER, "Name,Hours\na,1:30\nb,2:45\n", "1:30", 5400),
    (COVER, "JobID|Elapsed\n101|1-02:00:00\n107|1-00:30:00\n", "24:30:00", 88200),
    (COVER, "ok  \tx/a\t0.123s\nok  \tx/b\t1.456s\n", "0.123s", 0.123),
    (COVER, "test,seconds\na,0.30000000000000004\nb,12.5\nc,12.2\n", "12.5", 12.5),
    (COVER, "a,0.123456789012345\nb,1\n", "0.123456789012345", 0.123456789012345),
    (COVER, '{"t.py::a": 0.30000000000000004, "t.py::b": 12.5, "t.py::c": 12.2}', "12.5", 12.5),
    (COVER, "[3, 4.5, 7]", "7.0", 7),
    (COVER, '{"tests": [{"id": "a", "call": {"time": 2}}, {"id": "b", "call": {"time": 3}}]}',
     "2", 2),
    (COVER, '{"name": {"0": "a", "1": "b"}, "t": {"0": 3, "1": 4}}', "3", 3),
    (COVER, ",0\n0,40\n1,70\n2,25\n", "65", 65),
    (COVER, "word,count\nthe,50\nall,7\nand,40\nof,17\n", "57", 57),
    (COVER, "Class,Pupils\n1A,30\n1B,25\n2B,20\n", "30", 30),
    (COVER, "Name,Start time,Hours\na,9:00,3\nb,10:30,4\n", "3", 3),
    (COVER, "Name,When,Size\na,2027-01-05T10:00:00Z,3\nb,2027-01-06T10:00:00Z,4\n", "3", 3),
    (COVER, "# Plan\n\nIn May, say.\n\n| Task | Time |\n|:-|-:|\n| a | 5 min |\n| b | **1 h** |\n",
     "5 min", 300),
    (COVER, "2 4\n9 8 7 3\n", "12", 12),
    (COVER, "3 3 2 2 2", "6", 6),
    ("fair-sequences --max-length 4", "3\n1 1 1\n", "3", 3),
    ("machine-covering", COUNTED, "12", 12),
    (COVER + " --header yes", COUNTED, "12", 12),
    (COVER + " --header no", COUNTED, "16", 16),
    (UNRELATED, "||0|1|\n|---|---|---|\n|0|40|55|\n|1|70|30|\n|2|25|60|\n", "65", 65),
    (UNRELATED, ",0,1\n0,40,55\n1,70,30\n2,25,60\n", "65", 65),
    (UNRELATED + " --job-column 1 --machine-column 2", LONG, "7", 7),
    (UNRELATED, "job,machine,time\n" + LONG, "7", 7),
    (UNRELATED, "J1,M1,4m\nJ1,M2,6m\nJ2,M1,5m\n", "6m", 360),
    (UNRELATED, "Task,Ann,Ben\nt1,9,NA\nt2,3,8\nt3,NA,5\n", "12", 12),
    (UNRELATED, "2,1,9\n1,3,9\n2,2,1\n1,2,9\n", "2", 2),
    (UNRELATED, "Task Ann Ben\nt1 9 -\nt2 n/a 8\n", "9", 9),
    (UNRELATED, '{"a": {"x": 3, "y": 4}, "b": {"x": 5}}', "5", 5),
    (MATCHING, 'Name,Availability\nAnn,"Mon, Wed"\nBen,"Mon, Wed"\nCat,Mon\nDan,"Mon, Wed"\n',
     "6", 6),
    (MATCHING, "Name,Days\nAnn,Mon;Wed\nBen,Mon;Wed;Fri\nCat,Mon\n", "3", 3),
    (MATCHING, 'job,machine\na,"Smith, Ann"\na,"Lee, Bo"\nb,"Lee, Bo"\nc,"Lee, Bo"\n', "4", 4),
    (MATCHING, "Shift,Ann,Ben,Cat\nMon,1,0,1\nTue,0,1,1\nWed,1,1,0\nThu,1,0,0\n", "5", 5),
    (MATCHING, "Shift,Ann,Ben\nMon,x,\nTue,X,\nWed,x,x\n", "4", 4),
    (MATCHING, "Ann,Shift,Ben,Notes\n1,Mon,0,late\n1,Tue,0,\n", "3", 3),
    (MATCHING, ",M1,M2\na,✓,✗\nb,✓,✗\n", "3", 3),
    (MATCHING, '{"a": ["x", "y"], "b": ["x"]}', "2", 2),
    (BID_COLUMNS, BIDS, "2", 2),
    (BID_COLUMNS, BIDS.replace("11,yes", "11,conflict"), "3", 3),
    ("fair-sequences --max-length 4", "Ad,Share\nA,50%\nB,25%\nC,25%\n", "100%", 100),
]

# The command, the file, and words of the refusal.
REFUSED = [
    (COVER, SUITES, "'Tests', 'Wall clock' could each hold the size; choose one with --column"),
    (COVER, "Name,Qty,Mass\na,1,12 kg\nb,7,3 kg\n", "--column"),
    (COVER, "Name,Qty,Time to complete\na,4,skipped\nb,7,3s\n", "--column"),
    (COVER, "Name,Qty,Lap\na,4,3'20\nb,7,1'05\n", "--column"),
    (COVER, "12kg\t2019\n3kg\t2020\n", "--column"),
    (COVER, "Name,Year\na,2019\nb,2021\n", "--column 'Year'"),
    (COVER, "1 Alpha\n2 Bravo\n3 Charlie\n", "--column 1"),
    (COVER, "Team,2024\na,5\nb,7\n", "--header"),
    (COVER, COUNTED, "--header"),
    (COVER, "4\n9\n8\n7\n3\n", "--header"),
    (COVER, NESTED, "--totals"),
    (COVER, "12\tsrc/a\n20\tsrc/b\n36\tsrc\n", "'src' holds other rows"),
    (COVER, "a,3:00\nb,4:00\n,7:00\n", "--last-row"),
    (COVER, "Item,Cost\na,12 EUR\nb,800 JPY\nc,3 USD\n", "'800 JPY' is in another currency"),
    (COVER, "a 12 EUR\nb 800 JPY\n", "another currency"),
    (COVER, "Item,Cost,Currency\na,1,EUR\nb,2,USD\n", "another currency"),
    (COVER, "a,5\nb,3 min\n", "a unit of one kind"),
    (COVER, "a,5G\nb,3 min\n", "a unit of one kind"),
    (COVER, "a,-5 min\nb,3 min\n", "negative"),
    (COVER, "Project,Budget\na,1.5M\nb,800K\n", "write money in full"),
    (COVER, '{"a": 1,\n"a": 2}', ":2: column 1: duplicate name"),
    (COVER, "[1,\nnull]", ":2: this entry is empty"),
    (COVER + " --encoding klingon", "a,1\n", "unknown encoding 'klingon'"),
    ("machine-covering --machines Ann,Ann", "a,1\n", "'Ann' twice"),
    ("machine-covering --machines Ann", "a,1\n", "Ann,Ben,Cat"),
    (UNRELATED, LONG, "--job-column 1 --machine-column 2"),
    (UNRELATED, "0,1\n40,55\n70,30\n", "--header"),
    (UNRELATED, "job,machine,time\na,x,1\na,x,2\n", "has a time on 'x' already"),
    (UNRELATED, "Job,Ann (h),Ben (min)\na,1,50\nb,2,70\n", "the headings mix"),
    (UNRELATED, "3 2\n4 6\n5 9\n7 2\n", "--skip-lines 1 for counts"),
    (UNRELATED, "101,7,4\n101,9,6\n102,7,5\n103,7,3\n103,9,2\n", "--job-column"),
    (MATCHING, "2 2\n0 0\n0 1\n1 1\n", "--skip-lines 1 for counts"),
    (MATCHING, "Shift,Ann,Ben\nMon,1,0\nTue,maybe,1\n", ":3: column 'Ann'"),
    (MATCHING, 'Free,Name\n"Mon, Wed",Ann\nMon,Ben\n', "look like lists of machines"),
    (MATCHING, BIDS, "--job-column"),
    (MATCHING, "job,machine\na,m1 m2\nb,m1\n", "--machine-separator space"),
    (MATCHING, 'job,machine\na,"Smith, Ann"\nb,"Lee, Bo"\n', "--machine-separator comma"),
    ("fair-allocation --capacities 8,6", "Job,Duration,Fee\na,1h,5\n", "give both a unit"),
]


def write(content, name="in"):
    pathlib.Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def workbook(rows, formats=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for address, code in (formats or {}).items():
        book.active[address].number_format = code
    book.create_sheet("Read me", 0).append(["Ask at the desk"])
    book.save("in.xlsx")
    return "in.xlsx"


def solve(command, path, *more):
    return subprocess.run([FAIRGRID, "solve", *shlex.split(command), path, *more],
                          capture_output=True, encoding="utf-8")


class InputFiles(unittest.TestCase):
    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))

    def result(self, command, path):
        done = solve(command, path, "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def refuses(self, command, path, words):
        done = solve(command, path)
        self.assertEqual(done.returncode, 2, done.stdout)
        self.assertIn(words, done.stderr)

    def test_files_are_read_and_shown_in_their_own_units(self):
        for command, text, shown, objective in READ:
            with self.subTest(command=command, text=text):
                self.assertEqual(self.result(command, write(text))["objective"], objective)
                self.assertIn(f": {shown}, proven optimal", solve(command, "in").stdout)

    def test_doubts_and_faults_are_named(self):
        for command, text, words in REFUSED:
            with self.subTest(command=command, text=text):
                self.refuses(command, write(text), words)

    def test_solve_says_what_it_read(self):
        done = solve("machine-covering --machines Ann,Ben --column 3", write(SUITES))
        self.assertIn("read 4 jobs on 2 machines from the column 'Wall clock', 280s in all\n",
                      done.stderr)
        self.assertRegex(done.stdout, r"(?s)^Ann .*\nBen ")
        self.assertIn("rounded", solve(COVER, write("[0.30000000000000004, 1]")).stderr)

    def test_remarks_beside_the_bars_keep_the_units(self):
        done = solve("fair-allocation --capacities 2h", write("job,time,gain\na,1h 30m,5\nb,1h,2"))
        self.assertIn("benefit 5, 1h 30m of 2h used", done.stdout)
        os.rename(write("machine,time\nAnn,5 min\n"), "times")
        self.assertIn("2 x 5 min", solve(MATCHING + " --machine-times times",
                                         write("job,machine\na,Ann\nb,Ann\n")).stdout)

    def test_encodings(self):
        for encoding, name in ("cp1251", "Иван"), ("gbk", "张三"), ("cp932", "表計算"), ("cp949", "김치"):
            write(f"name,size\r\n{name},5\r\nb,3\r\n".encode(encoding))
            self.assertIn("--encoding", solve(COVER, "in").stderr)
            self.assertEqual(self.result(f"{COVER} --encoding {encoding}", "in")["job_names"],
                             [name, "b"])
        self.refuses(COVER + " --encoding ascii", write("a,1\né,2\n"), "in:2: this is not text in")

    def test_compressed_files_whole_or_damaged(self):
        def zstd(data):
            return subprocess.run(["zstd"], input=data, capture_output=True, check=True).stdout

        for compress in gzip.compress, lzma.compress, bz2.compress, zstd:
            packed = compress(PLAIN)
            self.assertEqual(self.result(COVER, write(packed))["objective"], 5)
            self.assertEqual(self.result(COVER, write(packed + compress(b"d,4\n")))["objective"], 7)
            self.refuses(COVER, write(packed[:-9]), "cannot be unpacked")
        stored = gzip.compress(PLAIN, compresslevel=0)
        self.refuses(COVER, write(stored.replace(b"a,5", b"a,6")), "damaged")
        with zipfile.ZipFile("in.zip", "w") as archive:
            archive.writestr("jobs.csv", PLAIN)
        self.assertEqual(self.result(COVER, "in.zip")["objective"], 5)
        write(gzip.compress(b"machine,time\nx,1m30s\n"), "times.gz")
        self.assertEqual(self.result(MATCHING + " --machine-times times.gz",
                                     write("job,machine\na,x\n"))["objective"], 90)

    def test_the_size_limit_holds_for_what_is_unpacked(self):
        self.refuses(COVER, write(gzip.compress(b"1\n" * 2**20) * 2000), "limit of 1024 MiB")
        with zipfile.ZipFile("in.ods", "w") as archive:
            archive.writestr("mimetype", "")
            archive.writestr("content.xml", """<table name="a">
                <table-row number-rows-repeated="1000000">
                <table-cell number-columns-repeated="1000" value-type="float" value="1"/>
                </table-row></table>""")
        self.refuses(COVER, "in.ods", "100000000 cells")

    def test_workbooks_of_libreoffice(self):
        self.assertEqual(len(WORKBOOKS), 2)
        for path in WORKBOOKS:
            for column, objective in ("Length", 8130), ("Share", 50), ("Cost", 1200.5), (5, 2401):
                found = self.result(f"{COVER} --sheet tasks --column {column}", path)
                self.assertEqual(found["objective"], objective)
                self.assertEqual(found["job_names"][:2], ['Café "A"', "Борщ"])
            self.assertEqual(self.result(UNRELATED + " --sheet 2", path)["objective"], 4)
            self.refuses(COVER, path, "choose one with --sheet")
            self.refuses(COVER + " --sheet Taks", path, "did you mean 'Tasks'")
            self.refuses(COVER + " --sheet Tasks --column Due", path, ":4: column 'Due'")
            self.refuses(COVER + " --sheet Faults --column Cost", path, "another currency")
            self.refuses(COVER + " --sheet Faults --column Ratio", path, "#DIV/0!")

    def test_workbooks_and_archives_of_other_programs(self):
        def case(name):
            problem = {"matrix": UNRELATED, "pairs": MATCHING}.get(name.split("-")[0], COVER)
            return problem, WORKBOOKS[0].parent / name

        for name, objective in {"matrix-error.ods": 50, "matrix-merged.xlsx": 54, "units.ods": 7200,
                                "matrix-string-value.ods": 6, "alternate-styles.xlsx": 120,
                                "sections.xlsx": 27000, "part-case.xlsx": 3,
                                "main-part.xlsx": 3}.items():
            self.assertEqual(self.result(*case(name))["objective"], objective, name)
        self.assertIn("2 machines", solve(*case("pairs-escape.xlsx")).stderr)
        for name, cause in {"matrix-no-value.xlsx": "calculated", "zero-value.xlsx": "calculated",
                            "currencies.xlsx": "currenc", "cut.csv.bz2": "damaged"}.items():
            self.refuses(*case(name), cause)

    def test_too_many_cells_are_refused_while_they_are_unpacked(self):
        many = gzip.compress(b"1\n" * 10**6) * 101 + b"never reached"
        self.refuses(COVER, write(many), "cells at most")

    def test_workbooks_of_openpyxl(self):
        for rows, formats, objective in [
                ([[7], [1.234], [9]], {}, 8.234),
                ([["a", datetime.time(0, 45)], ["b", datetime.timedelta(hours=30)]], {}, 2700),
                ([["a", 0.07], ["b", 0.93]], {"B1": "0%", "B2": "0.00%"}, 7),
                ([["a", "1h 30m"], ["b", 90 / 86400]], {"B2": "mm:ss"}, 90),
                ([[], [None, "Name", "Due", "Size"], [None, "a", datetime.date(2027, 1, 2), 3],
                  [None, "b", datetime.datetime(2027, 1, 3, 9), 4]], {}, 3)]:
            self.assertEqual(self.result(COVER, workbook(rows, formats))["objective"], objective)
        uncalculated = workbook([["Job", "Ann", "Ben"], ["a", 5, "=B2*2"], ["b", 7, "=B3*2"]])
        self.refuses(UNRELATED, uncalculated, "no stored value")
        self.refuses(COVER, uncalculated, "--column")

    def test_a_job_takes_all_this_and_counts_its_notes(self):
        for number in range(30):
            write(gzip.compress(f"Day {'x' * number}\n\nИмя,Вес\nа,5\nб,3\nв,2\n".encode("cp1251")),
                  f"{number}.csv.gz")
        workbook([[5], [3], [2]])
        write("""problem = "machine-covering"
            instances = [{files = "*.gz", machines = "Ann,Ben", encoding = "cp1251"},
                         {files = "in.xlsx", machines = 2, sheet = 2}]
            algorithms = [{name = "lpt"}]""", "job.toml")
        done = subprocess.run([FAIRGRID, "plan", "job.toml"], capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(done.stderr.count("note: "), 3, done.stderr)
        self.assertIn("so it runs once (30 notes of this kind, on 30 files)", done.stderr)


if __name__ == "__main__":
    unittest.main()
