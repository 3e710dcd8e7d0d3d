// The thread that holds the software modems and, unless it runs elsewhere, the radio's convolution.
import { on } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { RunEvent } from '../../api/run.ts';
import { SoftwareLink } from '../modems/software-link.ts';
import { openSignalPath } from '../radios/signal-path.ts';
import type { AirSetup, Batch, ChannelCommand, Report } from './messages.ts';
import { warmUp } from './warm-up.ts';

const control = parentPort as MessagePort;
const { plan, session, signal, clockMode, fromChannel } = workerData as AirSetup;

const tell = (event: RunEvent): void => control.postMessage({ rows: [], events: [event] } satisfies Report);
const path = await openSignalPath(signal, { plan, session, tell });
const { port, endpoint } = path;
control.on('message', async ({ type }: ChannelCommand) => {
  if (type === 'stop') return path.stop?.();
  await path.close?.();
  process.exit();
});
const impaired =
  port &&
  plan.frontEnd &&
  new (await import('../radios/virtual/front-end-port.ts')).FrontEndPort(port, plan, plan.frontEnd);
const links =
  port && plan.softwareModems
    ? plan.designs.map(
        ({ sampleRateHz }, i) => new SoftwareLink(plan.scenario, i, sampleRateHz, impaired ?? port),
      )
    : [];
if (clockMode !== 'unpaced' && links.length > 0)
  warmUp((round) => links[round % links.length].rehearse(round));
control.postMessage(endpoint);

for await (const [batch] of on(fromChannel, 'message') as AsyncIterable<[Batch]>) {
  const { bursts, doneBeforeSample, events, health, totals, trace, clock } = batch;
  const report: Report = { rows: [], events, health, totals, trace, clock };
  for (const burst of bursts) {
    const heard = await links[burst.linkIndex].send(burst.row.seq, burst);
    report.rows.push(
      heard ? { ...burst.row, received: true, rssiDbm: heard.rssiDbm, snrDb: heard.snrDb } : burst.row,
    );
    // The radio shares this thread, and must be heard from while the modems work through a backlog.
    await nextTurn();
  }
  if (impaired && health) events.push(...impaired.events(health, totals !== undefined));
  for (let link = 0; link < plan.designs.length; link++) await path.played(link, doneBeforeSample);
  path.annotate?.(report);
  if (bursts.length > 0 || events.length > 0 || health || trace) control.postMessage(report);
}
