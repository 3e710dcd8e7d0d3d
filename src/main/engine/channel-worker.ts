// The thread that computes the channel and streams it.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { Forecast } from '../../api/forecast.ts';
import { Channel } from '../../core/channel.ts';
import type { Endpoint } from '../radios/endpoint.ts';
import { StreamSender } from '../radios/stream-sender.ts';
import { forecastOf } from './forecast.ts';
import { postWhenPlayed } from './held-batches.ts';
import type { Batch, ChannelCommand, ChannelSetup, Connected } from './messages.ts';
import { Pacer } from './pacer.ts';
import { PathPool } from './path-pool.ts';
import { Producer } from './producer.ts';
import { watchRadio } from './radio-watch.ts';
import { rehearse } from './rehearsal.ts';
import { Timeline } from './timeline.ts';

/** Beyond the lead, so that modems which stall for this long do not hold the stream up. */
const SPARE_BUFFER_S = 0.5;

const control = parentPort as MessagePort;
const { plan, session, clockMode, isRemote, holdsBatches, allowance, toAir } = workerData as ChannelSetup;
const [{ regionSamples, sampleRateHz }] = plan.designs;
const pacer = new Pacer(1000 * (regionSamples / sampleRateHz), plan.scenario.emulator.leadMs);
const feed = plan.feed && (await import('../feeds/driver.ts')).driverOf(plan, plan.feed, pacer);
const timeline = new Timeline(plan, feed);
const senders: StreamSender[] = [];
let producer: Producer | undefined;

/** A fed channel depends on what it has seen, so a copy stands in for it. */
function forecastRun(): Forecast {
  const channels = timeline.links.map(({ channel }, i) => (feed ? new Channel(plan.scenario, i) : channel));
  return forecastOf(channels, rehearse(channels, plan.regions), plan.scenario.startS, allowance);
}

async function connect(endpoint: Endpoint): Promise<void> {
  const neededRegions = pacer.leadRegions + Math.max(...timeline.links.map((link) => link.burstRegions));
  const bufferRegions = neededRegions + Math.ceil(SPARE_BUFFER_S / timeline.regionS);
  for (const [link, { channel }] of timeline.links.entries()) {
    const settings = { endpoint, session, link, clockMode, bufferRegions, linkCount: timeline.links.length };
    const sender = await StreamSender.open({ ...settings, design: channel.design }, channel.basis.functions);
    senders.push(sender);
    if (sender.bufferRegions >= neededRegions) continue;
    const sizes = `holds ${sender.bufferRegions} frames of this size, and the run needs ${neededRegions}`;
    throw new Error(`the radio ${sizes}; lower emulator.leadMs or emulator.maxDelayNs`);
  }
  control.postMessage({ forecast, threads } satisfies Connected);
}

async function obey(command: ChannelCommand): Promise<void> {
  if (command.type === 'connect') await connect(command.endpoint);
  else if (command.type === 'seek') timeline.seek(command.timeS);
  else if (command.type === 'bypass') timeline.setBypass(command.on);
  else if (command.type === 'close') {
    await Promise.all(senders.map((sender) => sender.close()));
    process.exit();
  } else if (producer) producer.setIntent(command.type);
  else {
    const paced = clockMode === 'unpaced' ? undefined : pacer;
    let post = (batch: Batch): void => toAir.postMessage(batch);
    if (isRemote || clockMode === 'free') watchRadio(senders, timeline, isRemote, post);
    if (holdsBatches) post = postWhenPlayed(senders, plan.designs[0].regionSamples, post);
    producer = new Producer(timeline, senders, paced, post);
    producer.setIntent(command.type);
    await producer.run();
  }
}

const forecast = clockMode === 'unpaced' ? undefined : forecastRun();
const threads = forecast?.threads ?? allowance.threads ?? 1;
// A rejection, the pool's or a command's, ends the thread, and the run fails with its message.
if (threads > 1) timeline.spreadOver(new PathPool(plan, threads));
control.on('message', (command: ChannelCommand) => void obey(command));
