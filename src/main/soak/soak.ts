// One part of a soak: a run on the bench that `serve` has, measured as it goes and audited at its end.
import { once } from 'node:events';
import { clamp } from '../../core/math/units.ts';
import type { Report } from '../engine/messages.ts';
import type { Plan } from '../engine/plan.ts';
import type { Run } from '../engine/run.ts';
import type { LoadedScenario } from '../files/scenarios.ts';
import { Service } from '../service/service.ts';
import type { OpenRecord } from '../viewing/open-record.ts';
import { startBrowser } from './browser.ts';
import type { Check } from './check.ts';
import { closedFormOf } from './closed-form.ts';
import { type Gauge, Gauges, growthCheck } from './growth.ts';
import { LivePage } from './live-page.ts';
import { phaseCheck } from './phase-meter.ts';
import { auditRows, regionsCheck } from './record-audit.ts';
import type { ProbedLink } from './stream-probe.ts';
import { ThreadMemory } from './thread-memory.ts';

/** Each costs every thread a full collection, so a short run has fewer. */
const READINGS = { most: 60, least: 4, gapS: 12 };
/** How much each gauge may grow after the warm-up. */
const LIMITS = { residentMb: 20, threadMb: 2, pageMb: 4, nodes: 100, listeners: 20 };

export interface PartOptions {
  loaded: LoadedScenario;
  plan: Plan;
  /** The record goes under it. */
  home: string;
  /** With a browser's program, the part is paced. */
  browser?: string;
  /** Serves the page for it. */
  serve(service: Service): Promise<{ url: string; close(): Promise<void> }>;
  signal: AbortSignal;
  onProgress(emulatedS: number, lateRegions: number): void;
}

export interface PartResult {
  part: 'unpaced' | 'paced';
  scenario: string;
  passed: boolean;
  emulatedS: number;
  wallS: number;
  cpuS: number;
  /** Told, and not judged: they depend on what else the machine does. */
  lateRegions: number;
  /** What the charts keep of the frames. It has a fixed limit, and the gauges leave it out. */
  chartIndexMb: number;
  checks: Check[];
  gauges: Gauge[];
  links: (ProbedLink & { link: string })[];
}

interface Bench {
  run: Run;
  record: OpenRecord;
  threads: ThreadMemory;
  page?: LivePage;
}

async function readGauges(gauges: Gauges, { run, record, threads, page }: Bench): Promise<void> {
  const atS = run.health?.elapsedS ?? 0;
  const { allocated, used } = record.indexBytes;
  for (const [name, bytes] of await threads.read())
    gauges.weigh(`Memory, ${name} thread`, LIMITS.threadMb, atS, bytes - (name === 'main' ? allocated : 0));
  gauges.weigh('Memory, resident', LIMITS.residentMb, atS, process.memoryUsage.rss() - used);
  if (!page) return;
  const { heapBytes, nodes, listeners } = await page.read();
  gauges.weigh('Memory, page', LIMITS.pageMb, atS, heapBytes);
  gauges.count('DOM nodes', LIMITS.nodes, atS, nodes);
  gauges.count('DOM listeners', LIMITS.listeners, atS, listeners);
}

/** Reads the gauges at even steps of emulated time, until the run is over. */
async function watch(bench: Bench, { signal, onProgress }: PartOptions): Promise<Gauge[]> {
  const { run } = bench;
  const { durationS } = run.plan.scenario;
  const gapS = clamp(READINGS.gapS, durationS / READINGS.most, durationS / READINGS.least);
  const gauges = new Gauges();
  const over = new AbortController();
  void run.done.then(() => over.abort());
  for (let dueS = gapS; !over.signal.aborted;) {
    await once(run, 'report', { signal: over.signal }).catch(() => undefined);
    signal.throwIfAborted();
    const { elapsedS = 0, lateRegions = 0 } = run.health ?? {};
    onProgress(elapsedS, lateRegions);
    if (elapsedS < dueS || elapsedS >= durationS) continue;
    await readGauges(gauges, bench);
    dueS = (Math.floor(elapsedS / gapS) + 1) * gapS;
  }
  return gauges.list;
}

async function measure(bench: Bench, options: PartOptions): Promise<PartResult> {
  const { run, record, page } = bench;
  const { scenario } = run.plan;
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  let probed: ProbedLink[] = [];
  run.on('report', (report: Report) => (probed = report.probed ?? probed));
  const gauges = await watch(bench, options);
  const { state, error, summary, name } = await run.done;
  if (state !== 'finished') throw new Error(error ?? 'the run was stopped before its end');
  const { user, system } = process.cpuUsage(startCpu);
  const usage = { wallS: (performance.now() - startMs) / 1000, cpuS: (user + system) / 1e6 };
  const audits = await auditRows(run.plan, run.record.folder);
  const links = probed.map((found, i) => ({ link: scenario.links[i].id, ...found }));
  const received = links.map(({ regions }) => regions);
  const checks = [
    ...gauges.map((gauge) => growthCheck(gauge, scenario.durationS)),
    ...(page ? [page.check] : []),
    regionsCheck(run.plan, summary, received),
    ...audits.map((audit, i) =>
      audit.rowsCheck({
        'the summary': summary?.links?.[i].framesSent,
        "the charts' index": record.framesOf(i).frames,
      }),
    ),
    ...audits.filter((_, i) => links[i].phase).map((audit) => audit.receptionCheck()),
    ...links.map(({ link, phase }) => phaseCheck(link, phase, scenario.emulator.errorTargetDb)),
  ];
  return {
    ...{ part: page ? 'paced' : 'unpaced', scenario: name },
    passed: checks.every(({ outcome }) => outcome !== 'failed'),
    ...{ emulatedS: summary?.emulatedS ?? 0, ...usage, lateRegions: summary?.lateRegions ?? 0 },
    ...{ chartIndexMb: record.indexBytes.used / 1e6, checks, gauges, links },
  };
}

/** Rejects if the run fails or is interrupted. A check that fails is part of the result. */
export async function soakPart(options: PartOptions): Promise<PartResult> {
  const { loaded, plan, home, browser } = options;
  const threads = new ThreadMemory();
  const service = new Service(home);
  service.closers.unshift(async () => threads.close());
  try {
    let page: LivePage | undefined;
    if (browser) {
      const server = await options.serve(service);
      service.closers.push(server.close);
      const { tools, close } = await startBrowser(browser);
      service.closers.push(close);
      page = await LivePage.open(tools, server.url);
    }
    const probe = plan.designs.map((_, link) => closedFormOf(plan.scenario, link));
    await service.live.start(loaded, {
      durationS: plan.scenario.durationS,
      clockMode: browser ? 'lockstep' : 'unpaced',
      radio: { address: { kind: 'virtual' }, probe },
    });
    const record = await service.records.open(service.live.status.run as string);
    return await measure({ run: service.live.run as Run, record, threads, page }, options);
  } finally {
    await service.close();
  }
}
