// The style sheet and the one script of the report's page.
#pragma once

namespace fairgrid {

inline constexpr const char* page_style = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff;
       max-width: 76rem; margin: 1.5rem auto; padding: 0 1.5rem; overflow-wrap: break-word; }
h1 { margin: 0; } h2 { margin-top: 2.5rem; border-bottom: 1px solid #d0d7de; }
h3 { font-size: 1rem; margin: 1.4rem 0 .4rem; }
a { color: #0b5cad; }
.summary { margin: 0; color: #57606a; }
.findings { font-size: 1.1rem; max-width: 60rem; }
nav ul { columns: 2 24rem; padding-left: 1.2rem; } nav li { break-inside: avoid; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums;
        border-top: 2px solid; border-bottom: 2px solid; }
th, td { padding: .15rem .55rem; text-align: right; white-space: nowrap; vertical-align: top; }
th { white-space: normal; vertical-align: bottom; } tfoot { border-top: 1px solid; }
thead tr:last-child { border-bottom: 1px solid; } tbody tr:nth-child(even) { background: #f4f6f8; }
th button { all: unset; cursor: pointer; } th button:focus-visible { outline: 2px solid #0b5cad; }
th button::after { content: "\a0↕"; color: #8c959f; }
[aria-sort=ascending] button::after { content: "\a0↑"; color: inherit; }
[aria-sort=descending] button::after { content: "\a0↓"; color: inherit; }
.key { text-align: left; }
.prose { text-align: left; white-space: normal; overflow-wrap: anywhere; min-width: 14rem; }
.group { text-align: center; border-bottom: 1px solid #8c959f; border-left: .7rem solid #fff; }
small, .note, figcaption { color: #57606a; } .note, figcaption { font-size: .85rem; margin: .3rem 0; }
.warning { background: #fff4ce; border-left: 4px solid #bf8700; padding: .4rem .8rem; }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(30rem, 100%), 1fr)); gap: 0 1.5rem; }
figure { margin: 0; } svg { width: 100%; height: auto; max-width: 44rem; }
pre { background: #f4f6f8; padding: 1rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.log pre { max-height: 24rem; overflow-y: auto; } .log:target h3 { background: #fff4ce; }
@media (max-width: 40rem) {
  body { padding: 0 .7rem; margin: .7rem auto; } th, td { padding: .15rem .4rem; }
  .findings { font-size: 1rem; }
}
@media print {
  body { font-size: 10pt; max-width: none; margin: 0; padding: 0; } .findings { font-size: 11pt; }
  nav, th button::after { display: none; }
  .scroll { overflow: visible; } .log pre { max-height: none; }
  table { font-size: 8pt; } th, td { white-space: normal; padding: .05rem .3rem; }
  .prose { min-width: 0; } .plots { grid-template-columns: 1fr 1fr; }
  figure, tr, thead { break-inside: avoid; } h2, h3 { break-after: avoid; }
}
)";

/// Makes each heading a button that sorts its table. A cell with no figure comes last either way.
inline constexpr const char* page_script = R"(
const keyOf = cell => {
  const text = cell.textContent.trim(), number = Number(cell.dataset.value ?? text);
  return text === "-" || text === "" || cell.dataset.value === "" ? null : isNaN(number) ? text : number;
};
const order = (a, b) => typeof a === "number" && typeof b === "number"
  ? a - b : String(a).localeCompare(String(b), "en", {numeric: true});
for (const table of document.querySelectorAll("table")) {
  const body = table.tBodies[0], headings = [...table.tHead.lastElementChild.cells];
  if (body.rows.length < 2) continue;
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.onclick = () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const rows = [...body.rows].map(row => [keyOf(row.cells[column]), row]);
      rows.sort(([a], [b]) => a === null || b === null ? (a === null) - (b === null) : sign * order(a, b));
      for (const [, row] of rows) body.append(row);
    };
  });
}
)";

}  // namespace fairgrid
