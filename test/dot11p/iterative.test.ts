import { expect, test } from 'vitest';
import { IterativeEqualiser } from '../../src/core/dot11p/iterative-equaliser.ts';
import { ModemReceiver } from '../../src/core/dot11p/modem.ts';
import { RATES } from '../../src/core/dot11p/rates.ts';
import { cliJson, scenarioFile } from '../support/cli.ts';
import { scratchFolder } from '../support/outside.ts';
import { propagate, transmitter } from './air.ts';
import { lostOnChannel } from './emulated-air.ts';

const HIGHWAY_NLOS = { model: 'tdl', profile: 'etsi-highway-nlos', gainDb: 0 };
const folder = scratchFolder();
const both = () => [undefined, new IterativeEqualiser()];

test('on ETSI highway NLOS it at least halves the PER of 1000-byte frames at 6 Mbit/s and 20 dB', () => {
  const [conventional, iterative] = lostOnChannel(HIGHWAY_NLOS, both(), 24, 20, { frameBytes: 1000 });
  expect(conventional.length).toBeGreaterThan(12);
  expect(iterative.length).toBeLessThanOrEqual(conventional.length / 2);
});

test.each(RATES.map(({ mbps }) => mbps))(
  'at %d Mbit/s it follows two paths that turn against each other',
  (rateMbps) => {
    const model = {
      model: 'paths',
      paths: [{ dopplerHz: 600 }, { delayNs: 600, dopplerHz: -600, gainDb: -3 }],
    };
    const [conventional, iterative] = lostOnChannel(model, both(), 3, 30, {
      rateMbps,
      frameBytes: 100 * rateMbps,
    });
    expect(conventional.length).toBeGreaterThan(1);
    expect(iterative).toEqual([]);
  },
);

test('it holds on to the channel through the longest frame', () => {
  expect(lostOnChannel(HIGHWAY_NLOS, [new IterativeEqualiser()], 2, 20, { frameBytes: 4095 })).toEqual([[]]);
});

test('in noise it receives all that the conventional receiver does, and more', () => {
  const [conventional, iterative] = lostOnChannel({ model: 'paths', paths: [{}] }, both(), 60, 3, {
    frameBytes: 100,
  });
  expect(conventional).toEqual(expect.arrayContaining(iterative));
  expect(iterative.length).toBeLessThan(conventional.length);
});

test('a frame that is cut short stays lost, and leaves nothing behind for the next', () => {
  const receiver = new ModemReceiver(20e6, new IterativeEqualiser());
  const paths = [{ dopplerHz: 900 }, { delayNs: 500, dopplerHz: -900, gainDb: -2 }];
  const whole = propagate(transmitter({ frameBytes: 400 }).transmit(1), { paths });
  const before = receiver.receive(whole);
  expect(before).toMatchObject([{ fcsOk: true }]);
  for (const samples of [1300, 3000, 9000]) {
    expect(receiver.receive(whole.subarray(0, 2 * samples))).toMatchObject([{ fcsOk: false }]);
  }
  expect(receiver.receive(whole)).toEqual(before);
});

test("a scenario's modem.receiver chooses it for a run", async () => {
  const perWith = async (modem) => {
    const link = { channel: HIGHWAY_NLOS, modem: { txPowerDbm: -75, frameBytes: 1000, ...modem } };
    const scenario = scenarioFile(folder, { durationS: 0.06, links: [link] });
    return (await cliJson(['run', scenario, '--fast', '--out', `${scenario}.run`])).per;
  };
  const conventional = await perWith({});
  expect(conventional).toBeGreaterThan(0.5);
  expect(await perWith({ receiver: 'iterative' })).toBeLessThanOrEqual(conventional / 2);
});
