import {
  amount,
  distinctNames,
  percent,
  receptionPlots,
  STATISTICS_COLUMNS,
} from '../../api/record-plots.ts';
import { PER_WINDOW_FRAMES } from '../../api/records.ts';
import type { TimeRange } from '../viewing/frame-store.ts';
import type { OpenRecord } from '../viewing/open-record.ts';
import { seriesOf } from '../viewing/series.ts';
import { statisticsOf } from '../viewing/statistics.ts';
import { type Html, html } from './html.ts';
import { dataTable, factsTable, plotFigure, reportPage } from './page.ts';

const BINS = 1200;

function runSection({ details, manifest, events }: OpenRecord, name: string): Html {
  const { operator, notes, state, error, startedAt, scenario, seed, summary, id, warnings } = details;
  const versions = Object.entries(manifest.versions).map((pair) => pair.join(' '));
  const shown = events.first.map((event) => [
    amount(event.timeS, 2, 's'),
    event.severity,
    event.link,
    event.message,
  ]);
  return html`<h2>${name}</h2>
    ${factsTable([
      ['Record', id],
      ['Operator', operator || '–'],
      ['Notes', notes || '–'],
      ['Started', startedAt],
      ['Outcome', error ? `${state}: ${error}` : state],
      ['Scenario', `${scenario}, seed ${seed}`],
      ['Radio', manifest.radio],
      ['Emulated', `${amount(summary.emulatedS, 2, 's')} in ${amount(summary.regions, 0)} regions`],
      [
        'Late and lost regions',
        `${amount(summary.lateRegions, 0)} late, ${amount(summary.lostRegions, 0)} lost`,
      ],
      [
        'Paths',
        `up to ${amount(summary.maxActivePaths, 0)}; at most ${percent(summary.maxDroppedPowerShare, 3)} of the power dropped`,
      ],
      ['Versions', versions.join(', ')],
      ...warnings.map((warning) => ['Warning', warning] as const),
    ])}
    ${dataTable(['Time', 'Severity', 'Link', 'Event'], shown)}
    ${events.total > shown.length && html`<p class="note">${events.total - shown.length} more are in events.jsonl.</p>`}`;
}

export function runReport(records: readonly OpenRecord[], range: TimeRange): string {
  const names = distinctNames(records.map(({ manifest }) => manifest));
  const links = records.flatMap((record, i) =>
    record.manifest.links.map(({ id }, link, all) => ({
      name: all.length > 1 ? `${names[i]}: ${id}` : names[i],
      store: record.framesOf(link),
    })),
  );
  const plots = (['time', 'distance'] as const).flatMap((against) => {
    const runs = links.map(({ name, store }) => ({
      name,
      series: seriesOf(store, { ...range, against, bins: BINS }),
    }));
    return runs.some(({ series }) => series.x.length > 0) ? receptionPlots(runs, against) : [];
  });
  const rows = links.map(({ name, store }) => {
    const statistics = statisticsOf(store, range);
    return [name, ...STATISTICS_COLUMNS.map(([, show]) => show(statistics))];
  });
  const isPart = range.fromS !== undefined || range.toS !== undefined;
  const simulated = records.filter(({ manifest }) => manifest.simulated).length;
  return reportPage(
    records.length === 1 ? records[0].manifest.name : `Comparison of ${records.length} runs`,
    simulated > 0
      ? `${simulated < records.length ? 'some of ' : ''}these results come from a virtual radio or software modems.`
      : undefined,
    html`<h2>Reception${isPart && ` from ${amount(range.fromS, 2, 's')} to ${amount(range.toS, 2, 's')}`}</h2>
      ${dataTable(['Run', ...STATISTICS_COLUMNS.map(([title]) => title)], rows)}
      <p class="note">
        RSSI is that of received frames. PER against time is over the last ${PER_WINDOW_FRAMES} frames or more. The
        interval takes losses to be independent, so it is too narrow where they come in bursts.
      </p>
      ${plots.map((plot, i) => plotFigure(plot, i % 2 === 0 ? 300 : 190))} ${records.map((record, i) => runSection(record, names[i]))}`,
  );
}
