"""Opens the report's page in headless Chromium."""
import html
import json
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
JOB = """problem = "machine-covering"
[[instances]]
n = [9, 100, 20000]
m = 3
count = 2
[[algorithms]]
name = "multifit"
[[algorithms]]
name = "auto"
[[algorithms]]
name = "lpt"
[[algorithms]]
label = "</pre><script>document.title = 'hit'</script>"
command = ["sh", "-c", "echo '<b>no licence</b>' >&2; exit 1"]
"""
# The page stands in a frame of each width, and the second frame runs no scripts.
PROBE = """<!DOCTYPE html>
<iframe src="page.html" width="1280" height="1000"></iframe>
<iframe src="page.html" width="360" height="700" sandbox="allow-same-origin"></iframe>
<script>onload = () => {
  const [wide, narrow] = [0, 1].map(index => frames[index].document), seen = {};
  const top = selector => wide.querySelector(selector).getBoundingClientRect().top;
  seen.tops = [".findings", ".warning", "#table-0", "figure", "nav", "#table-1"].map(top);
  seen.title = wide.title;
  seen.broken = [...wide.links].filter(link => !wide.querySelector(link.hash)).length;
  const table = wide.querySelectorAll("table")[2], headings = table.tHead.rows[0].cells;
  const column = index => [...table.tBodies[0].rows].map(row => row.cells[index].textContent);
  seen.sorted = [0, 0, headings.length - 1].map(index => {
    headings[index].querySelector("button").click();
    return column(0);
  });
  seen.times = column(headings.length - 1);
  seen.log = wide.querySelector(wide.querySelector("td a").hash).innerText;
  seen.narrow = [narrow.documentElement.scrollWidth, narrow.querySelectorAll("button").length,
                 narrow.querySelectorAll("td").length - wide.querySelectorAll("td").length];
  document.body.textContent = JSON.stringify(seen);
};</script>"""


def chromium(*words):
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update",
             "--user-data-dir=profile", "--allow-file-access-from-files"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    return subprocess.run([CHROMIUM, *flags, *words], check=True, capture_output=True,
                          encoding="utf-8", timeout=300).stdout


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        os.chdir(cls.enterClassContext(tempfile.TemporaryDirectory()))
        pathlib.Path("job.toml").write_text(JOB)
        pathlib.Path("probe.html").write_text(PROBE)
        subprocess.run([os.environ["FAIRGRID"], "run", "job.toml"], capture_output=True)
        subprocess.run([os.environ["FAIRGRID"], "report", "results/job.h5", "-o", "page.html"],
                       check=True)
        dom = chromium("--dump-dom", pathlib.Path("probe.html").resolve().as_uri())
        cls.seen = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1]))

    def test_the_answer_and_two_plots_are_on_the_first_screen(self):
        self.assertEqual(self.seen["tops"], sorted(self.seen["tops"]))
        self.assertLess(self.seen["tops"][3], 700)
        lead = pathlib.Path("page.html").read_text().split("<nav>")[0]
        self.assertEqual(lead.count("<figure"), 2)

    def test_a_heading_sorts_by_value(self):
        self.assertEqual(self.seen["sorted"][:2], [["9", "100", "20000"], ["20000", "100", "9"]])
        units = {"ns": 1e-9, "µs": 1e-6, "ms": 1e-3, "s": 1}
        times = [float(number) * units[unit] for number, unit in map(str.split, self.seen["times"])]
        self.assertEqual(times, sorted(times))

    def test_a_failure_leads_to_its_log_which_stays_text(self):
        self.assertIn("<b>no licence</b>", self.seen["log"])
        self.assertEqual((self.seen["broken"], self.seen["title"]), (0, "job"))

    def test_it_fits_a_narrow_screen_without_scripts(self):
        self.assertLessEqual(self.seen["narrow"][0], 360)
        self.assertEqual(self.seen["narrow"][1:], [0, 0])

    def test_it_is_one_file_and_prints(self):
        self.assertNotRegex(pathlib.Path("page.html").read_text(), r"""(src|href)=["'][^#]""")
        chromium("--print-to-pdf=page.pdf", pathlib.Path("page.html").resolve().as_uri())
        pages = re.findall(rb"/Type /Page\b", pathlib.Path("page.pdf").read_bytes())
        self.assertIn(len(pages), range(2, 7))


if __name__ == "__main__":
    if not CHROMIUM:
        print("SKIPPED: there is no chromium on the PATH")
        sys.exit(1 if os.environ.get("CI") else 77)
    unittest.main()
