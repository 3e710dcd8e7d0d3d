import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyRow } from '../../src/formats/run/frame-row.ts';
import { planScenario } from '../../src/main/engine/plan.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { responseOf } from '../../src/main/soak/closed-form.ts';
import { growthCheck } from '../../src/main/soak/growth.ts';
import { phaseCheck } from '../../src/main/soak/phase-meter.ts';
import { LinkAudit, regionsCheck } from '../../src/main/soak/record-audit.ts';
import { EventLog } from '../../src/main/viewing/event-log.ts';
import { testWith, tool } from '../support/outside.ts';

const DAY_S = 28_800;
const DECIMAL_PHASES = `
from decimal import Decimal as D, getcontext
getcontext().prec = 60
t = D(5 * 10**14 + 7) / D(20e6)
length = ((D(-1e5) + D(3e5) * t / D(3e7)) ** 2 + D(500) ** 2 + (D(6) - D(1.6)) ** 2).sqrt()
print(D(271.828) * t % 1, 1 - length * D(5.9e9) / 299792458 % 1)`;

testWith(tool('python3'))("after 289 days the closed forms agree with Python's decimals", () => {
  const cycles = execFileSync('python3', ['-c', DECIMAL_PHASES], { encoding: 'utf8' }).split(' ').map(Number);
  const forms = [
    { model: 'paths', drift: false, paths: [{ delayNs: 0, dopplerHz: 271.828, gainDb: -9, phaseDeg: 0 }] },
    {
      model: 'line',
      startS: 0,
      tx: [[0, 0, 500, 6]],
      rx: [
        [0, -1e5, 0, 1.6],
        [3e7, 2e5, 0, 1.6],
      ],
    },
  ];
  forms.forEach((form, i) => {
    const [re, im] = responseOf(form, { carrierHz: 5.9e9, sampleRateHz: 20e6 })(5n * 10n ** 14n + 7n, 0);
    expect(re).toBeCloseTo(Math.cos(2 * Math.PI * cycles[i]), 12);
    expect(im).toBeCloseTo(Math.sin(2 * Math.PI * cycles[i]), 12);
  });
});

test('growth is told from warm-up and from garbage', () => {
  const outcome = (megabytesAt, durationS = DAY_S) => {
    const readings = Array.from({ length: 59 }, (_, i) => [
      ((i + 1) * durationS) / 60,
      megabytesAt((i + 1) / 60, i),
    ]);
    return growthCheck({ name: 'heap', unit: 'MB', limit: 2, readings }, durationS).outcome;
  };
  expect(outcome((share) => Math.min(share, 0.2) * 500)).toBe('passed');
  expect(outcome((share, i) => 40 + (i % 2) * 30 * share)).toBe('passed');
  expect(outcome((share) => 40 + 4.5 * share)).toBe('failed');
  expect(outcome((share) => (share > 0.7 ? 43 : 40))).toBe('failed');
  expect(outcome((share) => 400 * share, 60)).toBe('skipped');
});

test('a phase that drifts fails even within the target, and so does one bad region', () => {
  const outcome = (rmsAt, worstRad) => {
    const stretches = Array.from({ length: 10 }, (_, i) => ({ regions: 1e6, rmsRad: rmsAt(i) }));
    return phaseCheck('0', { stretches, worstRad }, -60).outcome;
  };
  expect(outcome(() => 5e-5, 3e-4)).toBe('passed');
  expect(outcome((i) => 5e-5 * (i + 1), 9e-4)).toBe('failed');
  expect(outcome(() => 2e-3, 3e-3)).toBe('failed');
  expect(outcome(() => 5e-5, 0.1)).toBe('failed');
});

const link = { channel: { model: 'paths', paths: [{}] }, modem: { framesPerSecond: 0.3 } };
const plan = planScenario(scenarioSchema.parse({ version: 1, durationS: DAY_S, links: [link] }));

function audit(change = () => ({}), rows = 8640) {
  const audited = new LinkAudit(plan, 0);
  for (let seq = 0; seq < rows; seq++) {
    const timeS = Number((seq / 0.3).toFixed(6));
    const row = { ...emptyRow(), seq, timeS, elapsedS: timeS, channelGainDb: -70, received: true };
    audited.add({ ...row, ...change(row) });
  }
  return audited;
}

test.each([
  ['a 12-bit frame number', ({ seq }) => ({ seq: seq & 0xfff }), 8640, /frame 4096 has the number 0/],
  ['a time in single precision', ({ timeS }) => ({ timeS: Math.fround(timeS) }), 8640, /off its time/],
  [
    'a 32-bit sample count',
    ({ timeS }) => ({ elapsedS: ((timeS * 20e6) >>> 0) / 20e6 }),
    8640,
    /frame 65 is 215 s/,
  ],
  ['a missing last row', undefined, 8639, /the duration demands 8640/],
])('the audit finds %s', (_, change, rows, found) => {
  expect(audit(change, rows).rowsCheck({})).toMatchObject({
    outcome: 'failed',
    found: expect.stringMatching(found),
  });
});

test('totals are held against the rows, and regions against the duration', () => {
  expect(audit().rowsCheck({ summary: 8640 }).outcome).toBe('passed');
  expect(audit().rowsCheck({ summary: 8640 & 0xfff }).outcome).toBe('failed');
  const summary = { regions: 112_500_000, emulatedS: DAY_S };
  expect(regionsCheck(plan, summary, [112_500_000]).outcome).toBe('passed');
  expect(regionsCheck(plan, summary, [112_499_999]).outcome).toBe('failed');
  expect(regionsCheck(plan, { ...summary, emulatedS: 24.3 }, [112_500_000]).outcome).toBe('failed');
});

test('a receiver that goes deaf fails', () => {
  expect(audit().receptionCheck().outcome).toBe('passed');
  expect(audit(({ timeS }) => ({ received: timeS < 28_000 })).receptionCheck().outcome).toBe('failed');
  expect(audit(({ timeS }) => ({ received: timeS < 214 })).receptionCheck().outcome).toBe('failed');
});

test('the event log gives what a whole list would, from its ends alone', () => {
  const holds = (count, after) => {
    const [all, log] = [[...Array(count).keys()], new EventLog()];
    log.add(all);
    expect([log.total, log.first]).toEqual([count, all.slice(0, 200)]);
    expect(log.after(after)).toEqual(all.slice(Math.max(after, count - 500)));
  };
  fc.assert(fc.property(fc.nat(1500), fc.nat(1600), holds), { seed: 1, numRuns: 50 });
});
