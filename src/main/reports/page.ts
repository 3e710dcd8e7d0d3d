// The parts of a report: one HTML file with no script, that loads nothing.
import { CustomChart, LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent, TooltipComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { curveColor, PLOT_THEMES, plotOption } from '../../api/plot-option.ts';
import type { Plot } from '../../api/plot.ts';
import { productVersion } from '../files/package-root.ts';
import { Html, html, type Part } from './html.ts';

use([LineChart, CustomChart, GridComponent, LegendComponent, TooltipComponent, SVGRenderer]);

const STYLE = `
body { font: 14px/1.5 system-ui, sans-serif; color: #17202b; background: #fff; max-width: 960px; margin: 32px auto; padding: 0 16px; }
h1 { font-size: 24px; margin: 0 0 8px; overflow-wrap: anywhere; }
h2 { font-size: 17px; margin: 28px 0 8px; overflow-wrap: anywhere; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: 4px 12px 4px 0; border-bottom: 1px solid #e3e8ee; }
td { white-space: pre-wrap; overflow-wrap: anywhere; }
th, footer, .note { color: #556272; font-weight: 500; }
th[scope='row'] { width: 24%; }
figure { margin: 16px 0; break-inside: avoid; }
figcaption { font-weight: 600; }
figcaption span { font-weight: 400; margin-left: 16px; }
table + table { margin-top: 16px; }
svg { width: 100%; height: auto; }
footer { margin-top: 32px; font-size: 12px; }
.simulated { background: #fff3d6; color: #6b4700; padding: 6px 12px; border-radius: 4px; font-weight: 600; }`;

export function plotFigure(plot: Plot, height = 280): Html {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 960, height });
  chart.setOption(plotOption(plot, PLOT_THEMES.light, chart.getWidth(), 'legend'));
  const svg = new Html(chart.renderToSVGString());
  chart.dispose();
  // Outside the picture, which cannot measure the reader's font.
  const legend = plot.curves.map((curve, i) => {
    const mark = curve.style === 'dashed' ? '┅' : curve.style === 'points' ? '●' : '━';
    return html`<span><b style="color: ${curveColor(curve, i, PLOT_THEMES.light)}">${mark}</b> ${curve.name}</span> `;
  });
  return html`<figure><figcaption>${plot.title}${legend.length > 1 && legend}</figcaption>${svg}</figure>`;
}

export function factsTable(facts: readonly (readonly [string, Part])[]): Html {
  return html`<table>${facts.map(([name, value]) => html`<tr><th scope="row">${name}</th><td>${value}</td></tr>`)}</table>`;
}

export function dataTable(header: readonly string[], rows: readonly (readonly Part[])[]): Html {
  const head = html`<tr>${header.map((name) => html`<th scope="col">${name}</th>`)}</tr>`;
  return html`<table>${head}${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</table>`;
}

/** `simulated` says what was simulated, where anything was. */
export function reportPage(title: string, simulated: string | undefined, body: Part): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8" />
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:" />
<meta name="viewport" content="width=device-width, initial-scale=1" />
<title>${title}</title>
${new Html(`<style>${STYLE}</style>`)}
</head>
<body>
<main>
<h1>${title}</h1>
${simulated && html`<p class="simulated">Simulated: ${simulated}</p>`} ${body}
</main>
<footer>Fadebench ${productVersion()}, ${new Date().toISOString()}</footer>
</body>
</html>`.markup;
}
