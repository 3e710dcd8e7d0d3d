// The engine's parts, started just under the limits that a soak would take weeks to reach.
import { expect, test } from 'vitest';
import { Channel } from '../../src/core/channel.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { formatFrameRow, FRAMES_HEADER } from '../../src/formats/run/frame-row.ts';
import { FramesCsvReader } from '../../src/formats/run/frames-csv.ts';
import { basisToWords } from '../../src/formats/stream/fixed-point.ts';
import { FrameEncoder } from '../../src/formats/stream/frame-codec.ts';
import { CLOCK_MODES, decodeMessage, encodeMessage } from '../../src/formats/stream/messages.ts';
import { planScenario } from '../../src/main/engine/plan.ts';
import { Timeline } from '../../src/main/engine/timeline.ts';
import { SoftwareLink } from '../../src/main/modems/software-link.ts';
import { RadioLink } from '../../src/main/radios/virtual/radio-link.ts';
import { closedFormOf } from '../../src/main/soak/closed-form.ts';
import { PhaseMeter } from '../../src/main/soak/phase-meter.ts';

const LONGEST_S = 1e6;
const ADDRESS = { link: 0, session: 1 };
const planOf = (scenario) =>
  planScenario(scenarioSchema.parse({ version: 1, durationS: LONGEST_S, ...scenario }));

test.each([
  ['2³² samples', 2 ** 32 / 20e6],
  ['2³¹ regions', 2 ** 31 * 128e-6],
  ['2³² regions', 2 ** 32 * 128e-6],
  ['2³² frames', 2 ** 32 / 5000],
])('frames go from the timeline through the radio and the modems into rows, across %s', async (_, atS) => {
  const modem = { framesPerSecond: 5000, frameBytes: 40, rateMbps: 12 };
  const channel = { model: 'paths', paths: [{ delayNs: 137.5, dopplerHz: 271.828, gainDb: -70 }] };
  const plan = planOf({ startS: 1.7e9, emulator: { regionUs: 128 }, links: [{ channel, modem }] });
  const [design] = plan.designs;
  const timeline = new Timeline(plan);
  const basis = timeline.links[0].channel.basis.functions;
  // Frames and regions begin together every 16 frames.
  const firstSeq = 16 * (Math.floor((atS * 5000) / 16) - 2);
  const first = (firstSeq / 16) * 25;
  Object.assign(timeline, { region: first, sceneRegion: first });
  timeline.links[0].seq = firstSeq;
  const radio = new RadioLink(
    { ...design, bufferRegions: 200, linkCount: 1, clockMode: CLOCK_MODES.unpaced },
    1000,
  );
  radio.acceptBasis(0, new Uint8Array(basisToWords(basis).buffer));
  const { playout } = radio;
  Object.assign(playout.buffer, {
    nextRegion: first - 1,
    seenRegions: first - 1,
    releasedRegions: first - 1,
  });
  playout.buffer.substituteNext();

  const encoder = new FrameEncoder({ ...design, ...ADDRESS }, 7);
  const meter = new PhaseMeter(closedFormOf(plan.scenario, 0), design, basis);
  for (let i = 0; i < 100; i++) {
    timeline.step((_, frame) => {
      for (const { body, payload } of encoder.encode(frame).map(decodeMessage))
        playout.accept(body, payload, 0);
    });
    meter.add(playout.buffer.frameOf(first + i), 0);
  }
  playout.advance(0);
  expect(decodeMessage(encodeMessage('status', ADDRESS, playout.status)).body).toMatchObject({
    ...{ nextRegion: first + 100, playedRegions: first + 100, rejected: 0, duplicates: 0 },
  });
  expect(meter.errors.worstRad).toBeLessThan(1e-3);

  const link = new SoftwareLink(plan.scenario, 0, 20e6, { exchange: async (asked) => radio.process(asked) });
  const rows = [];
  const reader = new FramesCsvReader('frames.csv', (row) => rows.push({ ...row }));
  reader.push(FRAMES_HEADER);
  for (const burst of timeline.takeBatch().bursts) {
    expect((await link.send(burst.row.seq, burst))?.rssiDbm).toBeCloseTo(-50, 0);
    reader.push(formatFrameRow(burst.row));
  }
  expect(rows.map(({ seq }) => seq - firstSeq)).toEqual([...Array(64).keys()]);
  for (const { seq, timeS, elapsedS } of rows) {
    expect(elapsedS).toBe(seq / 5000);
    expect(Math.abs(timeS - 1.7e9 - seq / 5000)).toBeLessThan(1e-6);
  }
});

test('a car in map coordinates keeps its phase at the end of the longest run', () => {
  const waypoints = [
    [0, 390_000, 5_800_000],
    [LONGEST_S, 990_000, 5_800_000],
  ];
  const plan = planOf({
    scene: { vehicles: [{ id: 'car', waypoints }] },
    links: [
      { tx: { position: [989_000, 5_800_020] }, rx: { vehicle: 'car' }, channel: { model: 'geometric' } },
    ],
  });
  const channel = new Channel(plan.scenario);
  const meter = new PhaseMeter(closedFormOf(plan.scenario, 0), channel.design, channel.basis.functions);
  for (let region = plan.regions - 200; region < plan.regions; region++)
    meter.add(channel.compute(region), 1);
  expect(meter.errors.stretches.at(-1).regions).toBe(200);
  expect(meter.errors.worstRad).toBeLessThan(1e-3);
});
