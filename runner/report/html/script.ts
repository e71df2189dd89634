/** The page's script: the filter, links to tests, and the keyboard in the chart. */
export const SCRIPT = String.raw`
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

const filter = byId("filter");
const toggles = all(".toggle input");
const followers = all("[data-test]");
const tests = all(".test").map((node) => ({
  node,
  text: fold(all(".name, .note, .where, .message", node).map((n) => n.textContent).join(" ")),
}));

function applyFilter() {
  const words = fold(filter.value).split(/\s+/);
  const statuses = toggles.filter((box) => box.checked).map((box) => box.value);
  for (const { node, text } of tests) {
    node.hidden = !statuses.includes(node.dataset.status) || !words.every((w) => text.includes(w));
  }
  for (const node of followers) node.classList.toggle("filtered", byId(node.dataset.test).hidden);
  for (const link of all("nav a")) {
    const section = byId(link.hash.slice(1));
    const shown = section.querySelector(".test:not([hidden]), [data-test]:not(.filtered)");
    link.hidden = section.hidden = !shown;
  }
  const count = tests.filter(({ node }) => !node.hidden).length;
  byId("matches").textContent = count === tests.length
    ? ""
    : count + " of " + tests.length + " tests match the filter.";
}

function clearFilter() {
  filter.value = "";
  for (const box of toggles) box.checked = true;
  applyFilter();
}

function reveal(hash) {
  const test = byId(hash.slice(1));
  if (!test?.matches(".test")) return;
  if (test.hidden) clearFilter();
  test.open = true;
  test.scrollIntoView();
  test.firstElementChild.focus({ preventScroll: true });
}

// The chart is one stop for Tab, however many bars it has.
function wireChart(lanes) {
  const rows = all(".track", lanes).map((track) => [...track.children]);
  let current = rows[0][0];
  current.tabIndex = 0;
  const describe = ({ target }) => {
    const label = target.closest(".bar")?.getAttribute("aria-label");
    if (label) byId("readout").textContent = label;
  };
  lanes.addEventListener("mouseover", describe);
  lanes.addEventListener("focusin", (event) => {
    current.tabIndex = -1;
    current = event.target;
    current.tabIndex = 0;
    describe(event);
  });
  lanes.addEventListener("click", ({ target }) => {
    const bar = target.closest(".bar");
    // After the browser has followed the link, which takes the focus away.
    if (bar) setTimeout(reveal, 0, bar.hash);
  });
  lanes.addEventListener("keydown", (event) => {
    const at = rows.findIndex((row) => row.includes(current));
    const row = rows[at];
    const startOf = (bar) => parseFloat(bar.style.left);
    const beside = (other) => other?.findLast((b) => startOf(b) <= startOf(current)) ?? other?.[0];
    const moves = {
      ArrowLeft: current.previousElementSibling,
      ArrowRight: current.nextElementSibling,
      ArrowUp: beside(rows[at - 1]),
      ArrowDown: beside(rows[at + 1]),
      Home: row[0],
      End: row.at(-1),
    };
    if (!(event.key in moves) || event.altKey || event.metaKey) return;
    event.preventDefault();
    moves[event.key]?.focus();
  });
}

byId("controls").hidden = false;
byId("controls").addEventListener("input", applyFilter);
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("keydown", (event) => {
  if (event.key === "Escape") clearFilter();
  if (event.key !== "/" || event.target === filter || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  filter.focus();
  filter.select();
});
if (byId("lanes")) wireChart(byId("lanes"));
reveal(location.hash);
`;
