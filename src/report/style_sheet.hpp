// The look of a report's page.
#pragma once

namespace serenade::report {

inline constexpr const char* kStyleSheet = R"css(
* { box-sizing: border-box; }
body { margin: 0; background: #f4f5f7; color: #1c2530;
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif; }
header, main { max-width: 1220px; margin: 0 auto; padding: 0 24px; }
header { padding-top: 32px; }
main { display: flex; flex-wrap: wrap; gap: 16px; padding-top: 16px; padding-bottom: 32px; }
h1, h2, p, li, a, summary, figcaption { overflow-wrap: anywhere; }
h1 { margin: 2px 0 4px; font-size: 28px; line-height: 1.2; }
h2 { margin: 0; font-size: 20px; }
p { margin: 4px 0; }
a { color: #00609a; }
.kind { color: #00609a; font-size: 12px; font-weight: 700; letter-spacing: .08em;
  text-transform: uppercase; }
.aside, figcaption, dt, dd small { color: #55606e; }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin: 16px 0 0; }
#verdict, #notice { margin-top: 16px; padding: 12px 18px; border-left: 5px solid; border-radius: 6px; }
#verdict strong { font-size: 18px; }
#verdict p { color: #1c2530; }
.good { background: #e3f4ec; color: #0a6644; }
.doubtful { background: #fdf2d9; color: #7a5200; }
.bad { background: #fce6e0; color: #a32c0a; }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(170px, 1fr)); gap: 12px;
  margin: 16px 0 0; }
dl div, section { background: #fff; border: 1px solid #dfe3e8; border-radius: 8px; }
dl div { padding: 10px 14px; }
dt, dd small { font-size: 13px; font-weight: 400; }
dd { margin: 0; font-size: 21px; font-weight: 600; }
dd small { display: block; }
section { flex: 1 1 100%; min-width: 0; padding: 20px 24px; }
section.half { flex-basis: 480px; }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(440px, 100%), 1fr));
  gap: 8px 24px; }
.half .plots { display: block; }
figure { margin: 16px 0 0; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figure svg { display: block; max-width: 100%; height: auto; }
h3, summary { margin: 0 0 4px; font-size: 15px; font-weight: 600; }
figcaption { font-size: 13px; }
details { margin-top: 16px; }
summary { cursor: pointer; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 10px; border-bottom: 1px solid #e6e9ed; text-align: right; vertical-align: top; }
th { border-bottom-color: #9aa4b0; vertical-align: bottom; font-weight: 600; }
td { white-space: nowrap; }
.text { text-align: left; }
td.long { min-width: 20em; white-space: normal; overflow-wrap: anywhere; }
tbody tr:hover { background: #f4f7fa; }
@media print { body { background: none; } nav { display: none; } section { border: 0; padding: 0; } }
)css";

}  // namespace serenade::report
