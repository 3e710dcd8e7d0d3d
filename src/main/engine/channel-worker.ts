// The thread that computes the channel and streams it.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Channel } from '../../core/channel.ts';
import type { Endpoint } from '../radios/endpoint.ts';
import { StreamSender } from '../radios/stream-sender.ts';
import { postWhenPlayed } from './held-batches.ts';
import type { Batch, ChannelCommand, ChannelSetup } from './messages.ts';
import { Pacer } from './pacer.ts';
import { Producer } from './producer.ts';
import { watchRadio } from './radio-watch.ts';
import { Timeline } from './timeline.ts';
import { warmUp } from './warm-up.ts';

/** Beyond the lead, so that modems which stall for this long do not hold the stream up. */
const SPARE_BUFFER_S = 0.5;
const REHEARSED_REGIONS = 200;
/** Spreads any number of stretches evenly. */
const GOLDEN_STEP = 0.618;

const control = parentPort as MessagePort;
const { plan, session, clockMode, isRemote, holdsBatches, toAir } = workerData as ChannelSetup;
const [{ regionSamples, sampleRateHz }] = plan.designs;
const pacer = new Pacer(1000 * (regionSamples / sampleRateHz), plan.scenario.emulator.leadMs);
const feed = plan.feed && (await import('../feeds/driver.ts')).driverOf(plan, plan.feed, pacer);
const timeline = new Timeline(plan, feed);
const senders: StreamSender[] = [];
let producer: Producer | undefined;

/** Stretches from all over the scenario. A fed channel depends on what it has seen, so a copy stands in for it. */
function rehearse(): void {
  const channel = feed ? new Channel(plan.scenario) : timeline.links[0].channel;
  warmUp((round) => {
    const first = Math.floor(plan.regions * ((Math.floor(round / REHEARSED_REGIONS) * GOLDEN_STEP) % 1));
    channel.compute((first + (round % REHEARSED_REGIONS)) % plan.regions);
  });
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
  control.postMessage('connected');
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

if (clockMode !== 'unpaced') rehearse();
// A rejection ends the thread, and the run fails with its message.
control.on('message', (command: ChannelCommand) => void obey(command));
