// Sorts and filters the table of submissions. The page can be read without this.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function element(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page lacks ${selector}`);
  return found;
}

/**
 * Without case and accents, so that "zoe" finds "Zoë".
 * @param {string} text
 */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

const body = element("#submissions tbody", HTMLTableSectionElement);
const form = element("#filter", HTMLFormElement);
const search = element("#search", HTMLInputElement);
const verdict = element("#verdict", HTMLSelectElement);
const headings = [...document.querySelectorAll("#submissions thead th")];

const rows = [...body.rows].map((row, place) => {
  const problem = row.querySelector(".problem")?.textContent ?? "";
  return {
    row,
    text: folded(`${row.cells[0].textContent} ${problem}`),
    // One for each column.
    keys: [place, Number(row.dataset.score), row.dataset.verdict ?? "", folded(problem), row.cells[4].textContent ?? ""],
  };
});

function filter() {
  const words = folded(search.value).split(/\s+/);
  let shown = 0;
  for (const { row, text } of rows) {
    const hasVerdict = verdict.value === "" || verdict.value === row.dataset.verdict;
    row.hidden = !(hasVerdict && words.every((word) => text.includes(word)));
    shown += row.hidden ? 0 : 1;
  }
  element("#shown", HTMLOutputElement).value = `${shown} of ${rows.length}`;
}

/** @param {number} column */
function sort(column) {
  const sign = headings[column].ariaSort === "ascending" ? -1 : 1;
  for (const heading of headings) heading.ariaSort = null;
  headings[column].ariaSort = sign > 0 ? "ascending" : "descending";
  const sorted = [...rows].sort(({ keys: a }, { keys: b }) => {
    return sign * (Number(a[column] > b[column]) - Number(a[column] < b[column]));
  });
  body.replaceChildren();
  for (const { row } of sorted) body.append(row);
}

// A link to a student opens that row, even if the filter had hidden it.
function reveal() {
  const row = document.getElementById(location.hash.slice(1));
  if (!(row instanceof HTMLTableRowElement)) return;
  if (row.hidden) {
    form.reset();
    filter();
  }
  row.querySelector("details")?.setAttribute("open", "");
  row.scrollIntoView();
}

headings.forEach((heading, column) => {
  heading.addEventListener("click", () => sort(column));
});
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
window.addEventListener("hashchange", reveal);
form.hidden = false;
filter();
reveal();
