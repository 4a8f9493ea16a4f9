// Only the reader's own fonts, since the page may fetch nothing.
export const STYLE = `
:root {
  --ink: #1f2933; --faint: #5c6975; --rule: #dde2e7; --wash: #f5f7f9; --link: #1c5fa8;
  color-scheme: only light;
}
* { box-sizing: border-box; }
body {
  margin: 0; color: var(--ink); background: #fff;
  font: 14px/1.5 -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif;
}
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: -1px; }

nav {
  position: fixed; inset: 0 auto 0 0; width: 210px; padding: 24px 12px; overflow-y: auto;
  background: var(--wash); border-right: 1px solid var(--rule);
}
nav a, nav b { display: block; padding: 3px 10px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
nav a { color: var(--ink); border-radius: 4px; }
nav a:hover { background: #e4e9ee; text-decoration: none; }
nav b { margin-top: 16px; color: var(--faint); font-size: 12px; }
main { margin-left: 210px; padding: 24px 36px 64px; overflow-wrap: anywhere; }
/* A long page opens sooner if only what is in view is laid out. */
main > section { content-visibility: auto; contain-intrinsic-size: auto 2000px; }

h1 { margin: 0 0 12px; font-size: 26px; line-height: 1.25; }
h2 { margin: 44px 0 8px; padding-top: 18px; border-top: 2px solid var(--ink); font-size: 20px; }
h3 { margin: 28px 0 4px; padding-top: 4px; font-size: 16px; }
section > h4 { margin-top: 18px; }
h4 { margin: 0 0 4px; font-size: 14px; }
.panel > h4, .panel > .legend, .panel > p { width: 0; min-width: 100%; }
.panel > .notice { min-width: max(100%, 20em); }
h2 small, h4 small, summary small { margin-left: 8px; color: var(--faint); font-size: 13px; font-weight: normal; }
p, ol { margin: 6px 0; max-width: 100ch; }
.note { color: var(--faint); font-size: 13px; }
.notice { margin: 10px 0; padding: 6px 12px; background: #fff8e6; border-left: 3px solid #d9a015; }
.jumps { display: flex; flex-wrap: wrap; gap: 4px 18px; }

.tiles { display: flex; flex-wrap: wrap; gap: 10px; margin: 14px 0; }
.tiles > * { min-width: 108px; padding: 8px 14px; border-radius: 6px; }
.tiles b { display: block; font-size: 22px; line-height: 1.2; }
.badge { padding: 1px 8px; border-radius: 9px; font-size: 12px; font-weight: 600; white-space: nowrap; }
.all, .skipped { color: #3e4c59; background: #eceff2; }
.ok { color: #0c6244; background: #e0f4ea; }
.wrong, .failed { color: #a61b21; background: #fde6e6; }
.does-not-fit, .missing { color: #7a5200; background: #fdf0cf; }

.panels { display: flex; flex-wrap: wrap; gap: 12px; margin: 10px 0; }
.panel { max-width: 100%; padding: 12px 14px; border: 1px solid var(--rule); border-radius: 6px; }
.charts { display: flex; flex-wrap: wrap; gap: 12px 18px; margin: 10px 0; }
figure { margin: 0; max-width: 100%; break-inside: avoid; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { width: 0; min-width: 100%; font-size: 13px; font-weight: 600; }
figcaption small { display: block; color: var(--faint); font-size: 12px; font-weight: normal; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 14px; font-size: 13px; }
.legend > span { display: inline-flex; align-items: center; gap: 3px; }
.legend > b { color: var(--faint); font-weight: normal; }
.legend svg { flex: none; }

details { border-bottom: 1px solid var(--rule); }
details > :last-child { margin-bottom: 12px; }
summary { padding: 6px 0; cursor: pointer; }
td details { border: 0; }
td summary { padding: 0; color: var(--link); }
pre, code { font: 12px/1.45 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
pre { margin: 6px 0; padding: 10px 12px; max-height: 420px; overflow: auto; background: var(--wash); white-space: pre-wrap; }

.table { margin: 10px 0; font-size: 13px; }
/* The shadow at the right edge shows only while there is more to scroll to. */
.scroll {
  overflow-x: auto;
  background:
    linear-gradient(to left, #fff 50%, #fff0) right / 48px 110% no-repeat local,
    linear-gradient(to left, #1f293340, #1f293300) right / 16px 100% no-repeat scroll;
}
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
table + table { margin-top: 14px; }
td { padding: 3px 6px; border-bottom: 1px solid #e9edf0; vertical-align: top; }
td, th { text-align: right; white-space: nowrap; overflow-wrap: normal; }
.t, .prose { text-align: left; }
td.prose { min-width: 30ch; white-space: normal; overflow-wrap: anywhere; }
tbody tr:hover { background: #f0f5fb; }
th { padding: 0; background: var(--wash); vertical-align: bottom; }
th[scope=col] { border-bottom: 1px solid #9aa5b1; }
th button {
  display: flex; flex-direction: row-reverse; align-items: end; width: 100%; padding: 5px 6px;
  border: 0; background: none; color: inherit; font: inherit; text-align: inherit; cursor: pointer;
}
th.t button, th.prose button { flex-direction: row; }
th button span { width: min-content; white-space: normal; line-height: 1.25; }
th button:hover, th[aria-sort] { color: var(--link); }
th[aria-sort] button::after { content: '▲'; padding: 0 3px 2px; font-size: 9px; }
th[aria-sort=descending] button::after { content: '▼'; }
th small { display: block; color: var(--faint); font-weight: normal; white-space: nowrap; }
.above div { margin: 4px 6px 0; border-bottom: 1px solid #c5cdd5; text-align: center; }
.filters, .pager { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; margin: 8px 0; }
.pager output { margin-right: 6px; color: var(--faint); }
input, select, .pager button {
  height: 28px; max-width: 220px; padding: 0 8px; border: 1px solid #c5cdd5; border-radius: 4px;
  background: #fff; color: inherit; font: inherit;
}
.pager button:disabled { color: #9aa5b1; }

/* Tables need the room more than the contents do. */
@media (max-width: 1300px) {
  nav { position: static; width: auto; padding: 8px; border-right: 0; }
  nav a, nav b { display: inline-block; max-width: 100%; margin: 0; vertical-align: middle; }
  main { margin: 0; padding: 16px; }
}
@media print {
  nav, .filters, .jumps, .pager button { display: none; }
  main { margin: 0; padding: 0; }
}
`;
