/** The site grid, the schedule and the chart of workers. */
export const CHART_STYLE = `
details.filtered { display: none; }
.panel > .scroll { border-top: 1px solid var(--rule); }
.legend, .unchecked {
  padding: 0.5rem 0.9rem; border-top: 1px solid var(--rule);
  color: var(--faint); font-size: 0.8125rem;
}
.legend { display: flex; flex-wrap: wrap; gap: 0.3rem 1.4rem; }
table { width: 100%; border-spacing: 0; font-size: 0.8125rem; white-space: nowrap; }
th, td { padding: 0.3rem 0.9rem; font-weight: 400; text-align: left; }
thead th {
  position: sticky; top: 0; z-index: 2; vertical-align: bottom;
  background: var(--well); color: var(--faint); font-weight: 600;
}
tbody :is(th, td) { border-top: 1px solid var(--rule); }
tbody tr:hover { background: var(--well); }
.grid :is(td, thead th + th) { padding-inline: 0.5rem; text-align: center; }
.versions small { display: block; font-weight: 400; }
.versions a { text-decoration: none; }
.versions a.filtered { opacity: 0.25; }
.badge {
  display: inline-block; padding: 0 0.5rem; border-radius: 1rem; font-size: 0.75rem;
  border: 1px solid color-mix(in srgb, var(--tone) 35%, transparent);
  background: var(--tint); color: var(--tone); font-weight: 600;
}
.dot { display: inline-block; vertical-align: middle; }
.dot.shown { border: 5px solid var(--green); border-radius: 50%; }
.dot.absent { width: 8px; border-top: 1px solid var(--faint); opacity: 0.6; }

.dates { color: var(--faint); font-variant-numeric: tabular-nums; }
.when { width: 60%; min-width: 14rem; padding-inline: 0; }
td.when { position: relative; }
.span {
  position: absolute; top: calc(50% - 5px); height: 10px; min-width: 4px; border-radius: 5px;
  border: 1px solid var(--tone); background: var(--tint);
}
.span.published { background: var(--tone); }
.span.endless { border-right: 0; border-radius: 5px 0 0 5px; }
.line { position: absolute; top: -1px; bottom: 0; margin-left: -1px; border-left: 2px solid; }
.line.as-of { border-left-style: dotted; }
.flag { position: relative; display: inline-block; padding: 0 0.4rem; }
.today { color: var(--ink); }
.as-of { color: var(--link); }

#lanes {
  display: grid; grid-template-columns: auto minmax(0, 1fr) auto; align-items: center;
  gap: 5px 0.8rem; padding: 0.9rem 0.9rem 0.5rem;
  color: var(--faint); font-size: 0.75rem; white-space: nowrap;
}
.lane { display: contents; }
.lane > :last-child { text-align: right; font-variant-numeric: tabular-nums; }
.track { position: relative; height: 26px; border-radius: 3px; background: var(--well); }
#lanes.dense { row-gap: 2px; line-height: 1; }
.dense .track { height: 14px; }
.dense .bar span { display: none; }
.bar {
  position: absolute; top: 0; bottom: 0; min-width: 2px; border-radius: 3px; overflow: hidden;
  background: var(--tone); color: var(--card); box-shadow: inset -1px 0 var(--card);
  line-height: 26px; text-decoration: none;
}
.bar span { display: block; padding: 0 0.4rem; overflow: hidden; text-overflow: ellipsis; }
.bar.passed { top: 3px; bottom: 3px; line-height: 20px; background: var(--calm); color: var(--ink); }
.bar.flaky { background: var(--gold); color: #1b2028; }
.bar:is(.failed, .flaky) { z-index: 1; min-width: 4px; }
.bar:is(:hover, :focus-visible) { z-index: 2; outline: 2px solid var(--link); outline-offset: 0; }
.bar:focus-visible { border-radius: 3px; }
.bar.filtered { opacity: 0.2; }
.axis { position: relative; grid-column: 2; height: 1.4rem; }
.axis span { position: absolute; top: 0; padding-left: 4px; border-left: 1px solid var(--rule); }
@media (max-width: 40rem) {
  .lane > :last-child { visibility: hidden; width: 1rem; overflow: hidden; }
  .axis span:nth-child(even), .bar span { display: none; }
  .grid tbody th { min-width: 8rem; padding-right: 0; white-space: normal; }
  .grid td { padding-inline: 0.4rem; }
  .grid thead th + th { padding: 0.4rem 0; writing-mode: vertical-rl; vertical-align: middle; }
  .grid td .badge { padding: 0.4rem 0; writing-mode: vertical-rl; line-height: 1.3; }
  .schedule, .schedule :is(thead, tbody) { display: block; }
  .schedule tr { display: grid; grid-template-columns: 1fr auto; white-space: normal; }
  .schedule tbody tr { border-top: 1px solid var(--rule); }
  .schedule tbody :is(th, td) { border: 0; padding-bottom: 0; }
  .schedule thead th:not(.when) { display: none; }
  .dates, .when { grid-column: 1 / -1; width: auto; }
  .schedule td.dates { padding-top: 0; }
  td.when { height: 1.5rem; }
}
@media (forced-colors: active) { .bar, .span { border: 1px solid; } }
`;
