import {
  comparisonFigures,
  DIFFERENCE_CLASSES,
  differenceColor,
  driveText,
  fitFigures,
  fitRows,
} from '../../api/compare-figures.ts';
import type { Comparison, ComparisonMap, Fit } from '../../api/compare.ts';
import type { Point } from '../../core/scenario/scene-schema.ts';
import { boundsOf } from '../../core/scene/polygon.ts';
import { type Html, html } from '../reports/html.ts';
import { dataTable, factsTable, plotFigure, reportPage } from '../reports/page.ts';

const MAP = { width: 960, height: 480, margin: 1.2, leastSpanM: 40 };

function mapFigure({ scene, lab, field, peer }: ComparisonMap): Html {
  const { width, height, margin, leastSpanM } = MAP;
  const [west, south, east, north] = boundsOf([...lab.map(([x, y]): Point => [x, y]), peer]);
  const scale =
    Math.min(width / Math.max(leastSpanM, east - west), height / Math.max(leastSpanM, north - south)) /
    margin;
  const pixel = ([x, y]: Point): string[] => [
    (width / 2 + (x - (west + east) / 2) * scale).toFixed(1),
    (height / 2 - (y - (south + north) / 2) * scale).toFixed(1),
  ];
  const dot = (point: Point, radius: number, color: string): Html =>
    html`<circle cx="${pixel(point)[0]}" cy="${pixel(point)[1]}" r="${radius}" fill="${color}" />`;
  const areas = (list: { outline: Point[] }[], color: string): Html[] =>
    list.map(({ outline }) => html`<polygon points="${outline.map(pixel).join(' ')}" fill="${color}" />`);
  const roads = scene.roads.map(
    ({ centerline, widthM }) =>
      html`<polyline points="${centerline.map(pixel).join(' ')}" fill="none" stroke="#fff" stroke-width="${widthM * scale}" />`,
  );
  const barM = 10 ** Math.floor(Math.log10(300 / scale));
  const legend = DIFFERENCE_CLASSES.map(
    ({ color, title }) => html`<span><b style="color: ${color}">●</b> ${title}</span> `,
  );
  return html`<figure>
    <figcaption>RSSI, lab less field${legend}</figcaption>
    <svg viewBox="0 0 ${width} ${height}" role="img" aria-label="Map of the drive" style="background: #eef1f5">
      ${roads}${areas(scene.vegetation, '#cfe5c8')}${areas(scene.buildings, '#ccd3db')}
      ${lab.map(([x, y, differenceDb]) => dot([x, y], 4, differenceColor(differenceDb)))}
      ${field.map((point) => dot(point, 0.8, '#17202b'))}${dot(peer, 7, '#17202b')}
      <path d="M12 ${height - 12}h${barM * scale}" stroke="#17202b" stroke-width="2" />
      <text x="12" y="${height - 18}" font-size="12">${barM} m</text>
    </svg>
    <p class="note">Small dots are the field drive, and the large one the other end at the start. ${scene.attribution}</p>
  </figure>`;
}

const warningRows = (warnings: string[]): [string, string][] => warnings.map((text) => ['Warning', text]);

function fitSection(fit: Fit, told: string[]): Html {
  const rows = fitFigures(fit).map(([name, value]) => [name, value] as const);
  return html`<h2>The model fitted to the drive</h2>
    ${dataTable(['Quantity', 'Before', 'After'], fitRows(fit))}
    ${factsTable([...rows, ...warningRows(fit.warnings.filter((text) => !told.includes(text)))])}
    <p class="note">Every third of twelve stretches was kept from the fit. Errors are model less field, frame by frame.</p>
    ${fit.plots.map((plot) => plotFigure(plot, 240))}`;
}

export function comparisonReport(comparison: Comparison, fit?: Fit): string {
  const { lab, field, options, plots, map, warnings } = comparison;
  const simulated = [lab.simulated && 'the lab run', field.simulated && 'the field drive'].filter(Boolean);
  const { offsetS, maxPairM, origin, rotationDeg, wholeTrack } = options;
  const settings = [
    `time offset ${offsetS} s`,
    `pairs within ${maxPairM} m`,
    origin && `origin ${origin.join(', ')}, turned by ${rotationDeg}°`,
    wholeTrack && 'silence over the whole track counts as loss',
  ];
  return reportPage(
    `Lab and field: ${field.source}`,
    simulated.length > 0 ? `${simulated.join(' and ')}, with a virtual radio or software modems.` : undefined,
    html`${factsTable([
      ['Lab', driveText(lab)],
      ['Field', driveText(field)],
      ['Settings', settings.filter(Boolean).join('; ')],
      ...warningRows(warnings),
    ])}
      <h2>Differences</h2>
      ${dataTable(['Figure', 'Value', 'Meaning'], comparisonFigures(comparison))}
      ${plots.map((plot, i) => plotFigure(plot, i === 0 ? 320 : 200))}
      <p class="note">
        RSSI is that of received frames. The intervals take frames to be independent, and leave out the receivers' own
        error.
      </p>
      ${mapFigure(map)} ${fit && fitSection(fit, warnings)}`,
  );
}
