import type { recordCommands } from '../../api/records.ts';
import { framesInRange } from '../viewing/csv-export.ts';
import { seriesOf } from '../viewing/series.ts';
import { statisticsOf } from '../viewing/statistics.ts';
import type { Handlers } from './handlers.ts';
import type { Service } from './service.ts';

export const recordHandlers = ({ records, files }: Service): Handlers<typeof recordCommands> => ({
  'records.list': () => records.list(),
  'records.open': async ({ run }, call) => (await records.open(run, call)).details,
  'records.label': ({ run, label }) => records.relabel(run, label),
  'records.series': async ({ run, link, ...query }) =>
    seriesOf((await records.open(run)).framesOf(link), query),
  'records.statistics': async ({ run, link, ...range }) =>
    statisticsOf((await records.open(run)).framesOf(link), range),
  'records.events': async ({ run, after }) => {
    const { events } = await records.open(run);
    return { total: events.total, events: events.after(after) };
  },
  'records.scene': async ({ run }) => (await records.viewerOf(run)).call('scene'),
  'records.snapshot': async ({ run, link, atS }) => {
    const instant = (await records.open(run)).instantAt(atS);
    return (await records.viewerOf(run)).call('snapshot', link, instant);
  },
  'records.spectra': async ({ run, link, atS }) => {
    const record = await records.open(run);
    return (await records.viewerOf(run)).call(
      'spectra',
      link,
      atS.map((time) => record.instantAt(time)),
    );
  },
  'records.exportCsv': async ({ run, ...range }, { signal }) =>
    files.offer(`${run}.csv`, framesInRange(await records.open(run), range, signal)),
  'records.exportReport': async ({ runs, ...range }, call) => {
    const { runReport } = await import('../reports/run-report.ts');
    const opened = [];
    for (const run of runs) opened.push(await records.open(run, call));
    return files.offer(`${runs[0]}.html`, runReport(opened, range));
  },
});
