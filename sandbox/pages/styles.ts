export const STYLES = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --text: #16181d; --soft: #5b616e; --line: #dfe2e8; --accent: #4f46e5; --bad: #b42318; --bad-page: #fef3f2; }
@media (prefers-color-scheme: dark) {
  :root { --page: #0e0f12; --card: #17191e; --text: #eceef2; --soft: #9ba1ad; --line: #2f333c; --accent: #5f58ee; --bad: #fda29b; --bad-page: #3a1512; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
header { padding: .5rem 1rem; background: #fde68a; color: #422006; font-size: .85rem; text-align: center; }
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1rem; max-width: 38rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; }
main.wide { max-width: 60rem; }
h1, h2, p { margin: 0; }
h1 { font-size: 1.4rem; letter-spacing: -.01em; }
h2 { font-size: 1rem; }
a { color: inherit; text-underline-offset: .2em; }
section, .stack { display: grid; grid-template-columns: minmax(0, 1fr); gap: .85rem; align-content: start; }
section { padding: 1.15rem; background: var(--card); border: 1px solid var(--line); border-radius: .6rem; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(17rem, 100%), 1fr)); gap: 1rem; }
.row { display: flex; flex-wrap: wrap; gap: .5rem; align-items: end; }
.row > .field { flex: 1 1 7rem; min-width: 0; }
.field { display: grid; gap: .25rem; }
label, th { color: var(--soft); font-size: .85rem; font-weight: 500; }
input, select, button { min-height: 2.5rem; padding: .4rem .75rem; border: 1px solid var(--line); border-radius: .4rem; background: var(--card); color: inherit; font: inherit; }
input, select { width: 100%; }
button { cursor: pointer; font-weight: 500; }
button.primary { border-color: var(--accent); background: var(--accent); color: #fff; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .4rem .6rem .4rem 0; border-top: 1px solid var(--line); text-align: left; vertical-align: top; }
tr:first-child > * { border-top: 0; }
.amount { padding-right: 0; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.total { font-size: 1.05rem; font-weight: 600; }
.soft { color: var(--soft); font-size: .85rem; }
.scroll { overflow-x: auto; white-space: nowrap; }
code { font-size: .8rem; white-space: nowrap; }
[role=alert], [role=status] { padding: .65rem .85rem; border: 1px solid var(--line); border-radius: .4rem; background: var(--card); }
[role=alert] { border-color: var(--bad); background: var(--bad-page); color: var(--bad); }
.unseen { position: absolute; left: -200vw; }
`;
