// The thread that holds the software modems and, unless it runs elsewhere, the virtual radio.
import { on } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { SoftwareLink } from '../modems/software-link.ts';
import { type Endpoint, LOOPBACK } from '../radios/endpoint.ts';
import type { SamplePort } from '../radios/sample-port.ts';
import { TcpSamplePort } from '../radios/tcp-sample-port.ts';
import { LocalSamplePort } from '../radios/virtual/local-sample-port.ts';
import { VirtualRadio } from '../radios/virtual/virtual-radio.ts';
import type { AirSetup, Batch, Report } from './messages.ts';

const control = parentPort as MessagePort;
const { plan, session, radio, fromChannel } = workerData as AirSetup;

async function openRadio(): Promise<[SamplePort, Endpoint]> {
  if (radio) return [await TcpSamplePort.open(radio, session), radio];
  const own = await VirtualRadio.open({ host: LOOPBACK, port: 0 });
  return [new LocalSamplePort(own, session), own.endpoint];
}

const [port, endpoint] = await openRadio();
const impaired =
  plan.frontEnd &&
  new (await import('../radios/virtual/front-end-port.ts')).FrontEndPort(port, plan, plan.frontEnd);
const links = (plan.softwareModems ? plan.designs : []).map(
  ({ sampleRateHz }, i) => new SoftwareLink(plan.scenario, i, sampleRateHz, impaired ?? port),
);
control.postMessage(endpoint);

for await (const [batch] of on(fromChannel, 'message') as AsyncIterable<[Batch]>) {
  const { bursts, doneBeforeSample, events, health, totals } = batch;
  const report: Report = { rows: [], events, health, totals };
  for (const burst of bursts) {
    const heard = await links[burst.linkIndex].send(burst.row.seq, burst);
    report.rows.push(
      heard ? { ...burst.row, received: true, rssiDbm: heard.rssiDbm, snrDb: heard.snrDb } : burst.row,
    );
    // The radio shares this thread, and must be heard from while the modems work through a backlog.
    await nextTurn();
  }
  if (impaired && health) events.push(...impaired.events(health, totals !== undefined));
  for (let link = 0; link < plan.designs.length; link++) await port.release(link, doneBeforeSample);
  if (bursts.length > 0 || events.length > 0 || health) control.postMessage(report);
}
