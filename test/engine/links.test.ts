import { expect, test } from 'vitest';
import { scratchFolder } from '../support/outside.ts';
import { pathsLink, recordOf } from './support.ts';

const folder = scratchFolder();

const PATH = { gainDb: -80, delayNs: 137.5, dopplerHz: -300 };

/** Each link is a change to the path, its modem, and the frames that fit. */
test.each([
  [
    'any distance, frame rate and frame size',
    {},
    [
      [{}, {}, 5],
      [{ delayNs: 1_000_692 }, {}, 5],
      [{ delayNs: 1e6 }, { framesPerSecond: 2000 }, 98],
      [{}, { framesPerSecond: 5000, frameBytes: 40, rateMbps: 27 }, 251],
      [{}, { framesPerSecond: 0.1, frameBytes: 4095, rateMbps: 3 }, 1],
    ],
  ],
  [
    '23.04 MS/s, the shortest regions, and 16 bits at 130 dB of loss',
    { radio: { sampleRateHz: 23.04e6 }, emulator: { regionUs: 32, coefficientBits: 16 } },
    [[{ gainDb: -130 }, { txPowerDbm: 60 }, 5]],
  ],
  [
    '12 MS/s and the longest regions',
    { radio: { sampleRateHz: 12e6 }, emulator: { regionUs: 4096, leadMs: 1 }, durationS: 0.049 },
    [[{ dopplerHz: 20 }, {}, 5]],
  ],
])('RSSI is the power sent plus the gain of one path, with %s', async (_, settings, cases) => {
  const links = cases.map(([change, modem]) => pathsLink([{ ...PATH, ...change }], { modem }));
  const { rows, manifest } = await recordOf(folder, { durationS: 0.05, ...settings, links });
  expect(manifest.summary.links).toMatchObject(cases.map(([, , framesSent]) => ({ framesSent, per: 0 })));
  for (const row of rows) {
    const { channel, modem } = links[row.link];
    expect(row.timeS).toBeCloseTo(row.seq / (modem.framesPerSecond ?? 100), 5);
    expect(row.channelGainDb).toBeCloseTo(channel.paths[0].gainDb, 1);
    expect(Math.abs(row.rssiDbm - (modem.txPowerDbm ?? 20) - row.channelGainDb)).toBeLessThan(0.3);
  }
});

test('the gain follows the closed form of two beating paths', async () => {
  const links = [pathsLink([{ gainDb: -80, dopplerHz: 7 }, { gainDb: -86 }])];
  const { rows } = await recordOf(folder, { durationS: 0.3, links });
  expect(rows).toHaveLength(30);
  for (const { timeS, channelGainDb, rssiDbm } of rows) {
    const phase = 2 * Math.PI * 7 * (timeS + 224e-6);
    const expectedDb = -80 + 20 * Math.log10(Math.hypot(Math.cos(phase) + 10 ** -0.3, Math.sin(phase)));
    expect(channelGainDb).toBeCloseTo(expectedDb, 1);
    expect(Math.abs(rssiDbm - 20 - expectedDb)).toBeLessThan(0.3);
  }
});

test('several links keep their own ids and levels, in the order of time', async () => {
  const links = [
    pathsLink([{ gainDb: -60 }], {
      id: '=1+1',
      modem: { framesPerSecond: 21, frameBytes: 4095, rateMbps: 3 },
    }),
    pathsLink([{ gainDb: -70, delayNs: 5e4 }], { id: 'a,"b"\r\nc', modem: { framesPerSecond: 1000 } }),
    pathsLink([{ gainDb: -150 }], { id: ' ü; ', modem: { framesPerSecond: 330 } }),
  ];
  const { rows, csv, manifest } = await recordOf(folder, { durationS: 0.1, links });
  const times = rows.map(({ timeS }) => timeS);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  // The first link's third frame outlasts the run, and must not take the others' last frames with it.
  expect(manifest.summary.links).toMatchObject([
    { link: links[0].id, framesSent: 2, per: 0, meanRssiDbm: expect.closeTo(-40, 0) },
    { link: links[1].id, framesSent: 100, per: 0, meanRssiDbm: expect.closeTo(-50, 0) },
    { link: links[2].id, framesSent: 33, per: 1, meanRssiDbm: null },
  ]);
  expect(links.map(({ id }) => rows.filter(({ link }) => link === id).length)).toEqual([2, 100, 33]);
  expect(csv).toContain(",'=1+1,");
});

test('a path outside the window is dropped, with one event', async () => {
  const links = [pathsLink([{ gainDb: -80 }, { gainDb: -80, dopplerHz: 900 }])];
  const { rows, events, manifest } = await recordOf(folder, {
    durationS: 0.05,
    emulator: { maxDopplerHz: 100 },
    links,
  });
  expect(events.filter(({ type }) => type === 'out-of-window')).toMatchObject([
    { link: '0', severity: 'warning', message: expect.stringContaining('50.0 %') },
  ]);
  expect(manifest.summary.maxDroppedPowerShare).toBeCloseTo(0.5, 5);
  expect(rows.map(({ channelGainDb }) => channelGainDb)).toEqual(Array(5).fill(expect.closeTo(-80, 1)));
});

test('an antenna inside a building hears nothing, with one event', async () => {
  const scene = {
    buildings: [
      {
        outline: [
          [20, -9],
          [40, -9],
          [40, 9],
          [20, 9],
        ],
      },
    ],
  };
  const links = [{ tx: { position: [0, 0] }, rx: { position: [30, 0] }, channel: { model: 'geometric' } }];
  const { rows, types } = await recordOf(folder, { durationS: 0.05, scene, links });
  expect(types.filter((type) => type === 'indoors')).toHaveLength(1);
  expect(rows).toMatchObject(Array(5).fill({ received: false, sight: 'indoors', distanceM: 30 }));
});
