/** The page's colours, frame and list of tests. A status's class sets `--tone` and `--tint`. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --well: #f3f4f7; --rule: #dde1e7;
  --ink: #1b2028; --faint: #59626f; --link: #1a5fc4; --link-tint: #e4eefc;
  --red: #c0262d; --red-tint: #fdebec; --green: #17753f; --green-tint: #e3f5e9;
  --amber: #8a5a00; --amber-tint: #fdf1d3; --gold: #edbb54; --calm: #a5d8b8;
  --mono: ui-monospace, "SF Mono", "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  --gutter: max(1rem, calc(50vw - 34rem));
  scroll-padding: 6.5rem 0 2rem;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #101318; --card: #181c23; --well: #11141a; --rule: #2d343f;
    --ink: #e4e8ee; --faint: #9ca6b4; --link: #7db2ff; --link-tint: #172a46;
    --red: #ff8585; --red-tint: #3a1c20; --green: #5fd08c; --green-tint: #152f21;
    --amber: #edbb54; --amber-tint: #352a12; --calm: #275f3f;
  }
}
.failed, .error, .leaked, .removed { --tone: var(--red); --tint: var(--red-tint); }
.flaky, .warning, .missing { --tone: var(--amber); --tint: var(--amber-tint); }
.passed, .published, .added { --tone: var(--green); --tint: var(--green-tint); }
.scheduled { --tone: var(--link); --tint: var(--link-tint); }
:root, .skipped, .listed { --tone: var(--faint); --tint: var(--well); }

* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--link); outline-offset: -2px; border-radius: 6px; }
body {
  margin: 0; background: var(--page); color: var(--ink); overflow-wrap: anywhere;
  font: 0.9375rem/1.5 system-ui, -apple-system, "Segoe UI", Roboto, Arial, sans-serif;
}
h1, p, ul, dl, dd, pre { margin: 0; padding: 0; }
ul { list-style: none; }
code, pre, .name { font: 0.8125rem/1.55 var(--mono); }
header, .toolbar, main { padding: 0 var(--gutter); }
main { padding-bottom: 4rem; }
h2 { margin: 1.75rem 0 0.6rem; font-size: 1.0625rem; }

header { padding-top: 1.75rem; padding-bottom: 0.4rem; background: var(--card); }
.product { color: var(--faint); font: 600 0.8125rem var(--mono); }
.verdict { display: flex; align-items: center; gap: 0.7rem; margin: 0.4rem 0 0.2rem; }
.verdict .mark { font-size: 1.15rem; }
h1 { font-size: 1.75rem; line-height: 1.25; letter-spacing: -0.015em; }
.facts { color: var(--faint); }
.shares { display: flex; gap: 2px; height: 6px; margin-top: 1rem; }
.shares .flaky { background: var(--gold); }
.shares span { min-width: 6px; border-radius: 3px; background: var(--tone); }
.mark {
  flex: none; display: inline-grid; place-items: center; width: 1.7em; height: 1.7em;
  border-radius: 50%; background: var(--tint); color: var(--tone);
  font-size: 0.75rem; font-weight: 700; line-height: 1;
}
.mark.failed { background: var(--tone); color: var(--card); }

.toolbar {
  position: sticky; top: 0; z-index: 5; padding-block: 0.7rem;
  background: var(--card); border-bottom: 1px solid var(--rule); font-size: 0.875rem;
}
.toolbar, #controls, nav { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5rem; }
#controls { flex: 1 1 100%; }
#filter {
  flex: 1 1 17rem; min-width: 0; padding: 0.35rem 0.7rem; font: inherit; color: inherit;
  border: 1px solid var(--rule); border-radius: 6px; background: var(--well);
}
#filter::placeholder { color: var(--faint); }
.toggle {
  display: flex; align-items: center; gap: 0.3rem; padding: 0.35rem 0.7rem; cursor: pointer;
  border: 1px solid var(--rule); border-radius: 6px; color: var(--faint); white-space: nowrap;
}
.toggle:has(:checked) { background: var(--tint); color: var(--tone); }
.toggle input { margin: 0 0.15rem 0 0; accent-color: var(--tone); }
nav { gap: 0 1.1rem; }
nav a { color: var(--link); text-decoration: none; }
nav a:hover { text-decoration: underline; }
nav a:focus-visible, .toggle :focus-visible { outline-offset: 2px; }
#matches:not(:empty) { margin-top: 1.25rem; color: var(--faint); }

.list, .panel {
  border: 1px solid var(--rule); border-radius: 8px; background: var(--card); overflow: clip;
}
.panel + .panel { margin-top: 0.6rem; }
.test { margin-top: -1px; border-top: 1px solid var(--rule); }
summary { cursor: pointer; }
:is(.test, .panel) > summary, .cases li { display: flex; align-items: center; gap: 0.6rem; }
:is(.test, .panel) > summary { padding: 0.5rem 0.9rem; }
:is(.test, .panel) > summary:hover { background: var(--well); }
:is(.test, .panel) > summary::after {
  content: ""; flex: none; width: 6px; height: 6px; margin-left: 0.2rem; rotate: -45deg;
  border: solid var(--faint); border-width: 0 1.5px 1.5px 0;
}
:is(.test, .panel)[open] > summary::after { rotate: 45deg; }
summary::-webkit-details-marker { display: none; }
.name { flex: 1; }
[data-status="failed"] > summary .name { font-weight: 700; }
.note, .time { color: var(--faint); font-size: 0.8125rem; text-align: right; }
.note { max-width: 40%; }
.time { min-width: 3.5rem; white-space: nowrap; font-variant-numeric: tabular-nums; }

.body, .findings { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.8rem; }
.body { padding: 0.2rem 0.9rem 1rem 2.8rem; }
.problem > * + * { margin-top: 0.35rem; }
.problem { padding-left: 0.8rem; border-left: 3px solid var(--tone); }
.where { color: var(--faint); font-size: 0.8125rem; }
.where span { display: inline-block; }
.where b { color: var(--tone); }
.where code { margin: 0 0.35rem; color: var(--ink); }
.where .page { margin-left: 0; font-size: 0.875rem; font-weight: 700; }
.rules { padding: 0.5rem 0.8rem; border-radius: 6px; background: var(--well); }
.baseline > summary + * { margin-top: 0.6rem; }
.message { white-space: pre-wrap; }
.fix b, .unchecked b { margin-right: 0.25rem; color: var(--link); }
pre { padding: 0.5rem 0.7rem; background: var(--well); white-space: pre-wrap; tab-size: 4; }
.detail, .log .scroll { margin-top: 0.4rem; border: 1px solid var(--rule); border-radius: 6px; }
.detail { padding-inline: 0; }
.detail span { display: block; padding: 0 0.7rem; }
.added, .removed { background: var(--tint); color: var(--tone); }
.aside { padding: 0; background: none; }
.hunk, .aside { color: var(--faint); }
.cases li { padding: 0.1rem 0; }
.log summary { width: fit-content; color: var(--link); font-size: 0.8125rem; }
.log summary:focus-visible { outline-offset: 2px; }
.scroll { max-height: 32rem; overflow: auto; }
dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 0.1rem 0.9rem; }
dl { align-items: baseline; color: var(--faint); font-size: 0.8125rem; }
dt { font-weight: 600; white-space: nowrap; }
dd code { color: var(--ink); }
.command { user-select: all; }

@media (max-width: 40rem) {
  h1 { font-size: 1.375rem; }
  .toolbar { position: static; }
  .body { padding-left: 0.9rem; }
  .note { display: none; }
}
@media print { .toolbar { display: none; } .scroll { max-height: none; } }
`;
