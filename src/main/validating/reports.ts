import { type Budget, budgetFacts, budgetRows } from '../../api/budget.ts';
import {
  type Sensitivity,
  sensitivityFacts,
  sensitivityPlot,
  sensitivityRows,
} from '../../api/sensitivity.ts';
import {
  checkRows,
  SIMULATED_RADIO,
  statisticRows,
  type Validation,
  validationFacts,
} from '../../api/validate.ts';
import { roundTo } from '../../formats/text/number.ts';
import { type Html, html } from '../reports/html.ts';
import { dataTable, factsTable, plotFigure, reportPage } from '../reports/page.ts';
import { heatmapRow } from './heatmap-figure.ts';

const tableOf = ([header, ...rows]: string[][]): Html => dataTable(header, rows);
const notes = (texts: readonly string[]): Html[] => texts.map((text) => html`<p class="note">${text}</p>`);
const warningNotes = (warnings: readonly string[]): Html[] =>
  notes(warnings.map((text) => `Warning: ${text}`));

const METHOD = [
  "A periodic multitone went through the radio's coefficient stream, fixed point and convolution. The intended channel is the direct sum over the model's paths at the same instants, so this tests the emulator and not the model.",
  "The NMSE compares the two complex transfer functions. The other errors are mean absolute differences between delay profiles, and between Doppler spectra, each relative to its own peak. Both are marginals of the local scattering function, from 3 × 3 tapers. The system's delay and phase were measured on a known channel and taken out; its gain was not.",
];

export function validationReport(result: Validation): string {
  const { rows, plots } = result.figures;
  return reportPage(`Channel validation: ${result.name}`, result.simulated ? SIMULATED_RADIO : undefined, [
    html`<h2 style="color: ${result.passed ? '#086b50' : '#ad2a13'}">${result.passed ? 'Passed' : 'Failed'}</h2>`,
    warningNotes(result.warnings),
    [checkRows(result), statisticRows(result)].map(tableOf),
    factsTable(validationFacts(result)),
    html`<h2>Intended, measured and difference</h2>`,
    rows.map(({ maps }) => heatmapRow(maps)),
    plots.map((plot) => plotFigure(plot)),
    html`<h2>Method</h2>`,
    notes(METHOD),
  ]);
}

export function sensitivityReport(result: Sensitivity): string {
  const simulated = result.simulated
    ? 'software modems, with thermal noise and no other impairment.'
    : undefined;
  return reportPage(`Sensitivity: ${result.name}`, simulated, [
    warningNotes(result.warnings),
    factsTable(sensitivityFacts(result)),
    plotFigure(sensitivityPlot(result), 360),
    tableOf(sensitivityRows(result)),
  ]);
}

export function budgetReport(result: Budget): string {
  return reportPage('Error budget', undefined, [
    factsTable(budgetFacts(result)),
    notes(result.advice),
    tableOf(budgetRows(result)),
    result.plots.map((plot) => plotFigure(plot, 320)),
  ]);
}

export function sensitivityCsv({ points, frames, simulated }: Sensitivity): string {
  const rows = points.map(({ levelDbm, snrDb, lost, per, perLow, perHigh }) =>
    [levelDbm, snrDb, frames, lost, per, perLow, perHigh, Number(simulated)].map((value) =>
      roundTo(value, 6),
    ),
  );
  return `${['level_dbm,snr_db,frames,lost,per,per_low,per_high,simulated', ...rows].join('\n')}\n`;
}
