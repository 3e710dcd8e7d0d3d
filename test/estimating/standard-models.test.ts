import { expect, test } from 'vitest';
import { runStudy } from '../../src/main/estimating/run-study.ts';

test.each([
  ['eva', 1730, 1000],
  ['etsi-highway-nlos', 700, 1000],
  // Two cars meet at 260 km/h, which is 1421 Hz at 5.9 GHz.
  ['highway', undefined, 1500],
])('the downlink runs on the bundled %s with nothing set', async (scenario, delayNs, maxDopplerHz) => {
  const { options, figures, plots } = await runStudy('scenario', { scenario, frames: 20 }, { threads: 1 });
  const value = (wanted) => figures.find(({ key }) => key === wanted).value;
  expect(options.maxDopplerHz).toBe(maxDopplerHz);
  expect(value('adaptivePer')).toBeLessThanOrEqual(value('perfectPer') + 0.1);
  expect(value('adaptivePer')).toBeLessThan(0.3);
  expect(value('gainDb')).toBeGreaterThan(0);
  if (delayNs) expect(plots[1].curves[1].points[0].value).toBeCloseTo(delayNs, 0);
});
