import { Channel } from '../../src/core/channel.ts';
import { scenarioSchema } from '../../src/core/scenario/schema.ts';
import { loadScenario } from '../../src/main/files/scenarios.ts';

export const LIGHT_MPS = 299_792_458;
export const WAVELENGTH_M = LIGHT_MPS / 5.9e9;
export const REGION_S = 256e-6;

export const toDb = (power) => 10 * Math.log10(power);
export const freeSpaceDb = (distanceM) => 20 * Math.log10(WAVELENGTH_M / (4 * Math.PI * distanceM));
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const range = (from, to, step = 1) =>
  Array.from({ length: Math.ceil((to - from) / step - 1e-9) }, (_, i) => from + i * step);

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const box = (minX, minY, maxX, maxY) => [
  [minX, minY],
  [maxX, minY],
  [maxX, maxY],
  [minX, maxY],
];

/** Free space on the direct line, and nothing random but phases. */
export const PLAIN = {
  direct: { gainDb: 0, fadingVarianceDb2: 0 },
  staticDiscrete: { fadingVarianceDb2: 0 },
  mobileDiscrete: { fadingVarianceDb2: 0 },
  walls: { scatterersPerM: 0 },
  vegetation: { scatterersPerM2: 0 },
};

/** An end is an antenna, or just its position. */
export function scenarioOf({ tx, rx, environment, parameters = PLAIN, ...rest }) {
  const [from, to] = [tx, rx].map((end) => (Array.isArray(end) ? { position: end } : end));
  const link = { tx: from, rx: to, channel: { model: 'geometric', environment, parameters } };
  return scenarioSchema.parse({ version: 1, ...rest, links: [link] });
}

export const modelOf = (settings) => new Channel(scenarioOf(settings)).model;
export const bundled = async (name) => (await loadScenario(name)).scenario;

export function pathsAt(model, timeS) {
  model.update(timeS);
  const { count, ids, gains, excessDelaysNs, dopplersHz, baseDelayNs } = model.paths;
  return Array.from({ length: count }, (_, slot) => {
    const [re, im] = [gains[2 * slot], gains[2 * slot + 1]];
    const delayNs = baseDelayNs + excessDelaysNs[slot];
    return { id: ids[slot], slot, re, im, power: re * re + im * im, delayNs, dopplerHz: dopplersHz[slot] };
  });
}

export const isRay = ({ id }) => id < 0;
export const powerDb = (paths) => toDb(paths.reduce((sum, { power }) => sum + power, 0));

/** With the phases, as a narrowband receiver would see it. */
export const coherentDb = (paths) =>
  toDb(paths.reduce((sum, { re }) => sum + re, 0) ** 2 + paths.reduce((sum, { im }) => sum + im, 0) ** 2);

/** The mean of |H(f)|² over 10 MHz, summed from the paths themselves. */
export function bandGainDb(paths) {
  const powers = range(-4.875e6, 5e6, 0.25e6).map((frequencyHz) => {
    let [sumRe, sumIm] = [0, 0];
    for (const { re, im, delayNs } of paths) {
      const phase = -2 * Math.PI * frequencyHz * delayNs * 1e-9;
      sumRe += re * Math.cos(phase) - im * Math.sin(phase);
      sumIm += re * Math.sin(phase) + im * Math.cos(phase);
    }
    return sumRe ** 2 + sumIm ** 2;
  });
  return toDb(mean(powers));
}
