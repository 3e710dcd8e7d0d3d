import fc from 'fast-check';
import { expect, test } from 'vitest';
import { radioSetupSchema, USRP_SETTINGS } from '../../src/api/devices.ts';
import { LinkBudget, roundingNoiseDbfs } from '../../src/core/link-budget/budget.ts';

const DEFAULTS = radioSetupSchema.parse({}).usrp;

test('on any bench the receiving modem sees the power sent less the path loss', () => {
  const ranges = Object.entries(USRP_SETTINGS).map(([name, { min, max }]) => [
    name,
    fc.double({ min, max, noNaN: true }),
  ]);
  const property = fc.property(fc.record(Object.fromEntries(ranges)), (bench) => {
    const { points, leastLossDb, mostLossDb } = new LinkBudget(bench);
    const wanted = [leastLossDb, mostLossDb].map((lossDb) => expect.closeTo(bench.modemPowerDbm - lossDb, 9));
    expect(points.at(-1).levels).toEqual(wanted);
  });
  fc.assert(property, { seed: 1 });
});

test('the default bench has the levels worked out by hand', () => {
  const budget = new LinkBudget(DEFAULTS);
  expect(budget.points.map(({ levels }) => levels[0])).toEqual([20, -21, -16, -10, -7, -38]);
  expect(budget).toMatchObject({ leastLossDb: 58, mostLossDb: expect.closeTo(136.1, 1), warnings: [] });
  expect(roundingNoiseDbfs(16)).toBeCloseTo(-(6.02 * 16 + 1.76), 1);
});

test.each([
  [{ inputAttenuatorDb: 34 }, []],
  [{ inputAttenuatorDb: 33.9, rxFullScaleDbm: 0 }, [/-14.9 dBm.*at least 1 dB/]],
  [{ rxGainDb: 10 }, [/would clip at -6.0 dBFS; take 4 dB/]],
  [{ inputAttenuatorDb: 80 }, [/only 30 dB above/]],
])('%j warns of %s', (changes, causes) => {
  expect(new LinkBudget({ ...DEFAULTS, ...changes }).warnings).toEqual(
    causes.map((cause) => expect.stringMatching(cause)),
  );
});
