import { STUDY_NAMES } from '../src/api/estimate.ts';
import type { SoftSymbols } from '../src/core/estimation/lattice.ts';
import { addNoise } from '../src/core/estimation/signals.ts';
import { WienerFilter } from '../src/core/estimation/wiener-filter.ts';
import { DownlinkTransmitter } from '../src/core/lte/downlink.ts';
import { EmulatedLink } from '../src/core/lte/emulated-link.ts';
import { Ofdm } from '../src/core/lte/ofdm.ts';
import { observePilots, selectSupport } from '../src/core/lte/pilot-estimates.ts';
import { RayleighSource } from '../src/core/lte/rayleigh-source.ts';
import { drawRayleigh } from '../src/core/lte/rayleigh.ts';
import { ResourceGrid, SUBFRAME_S } from '../src/core/lte/resource-grid.ts';
import { dopplerHzAt, supportOf } from '../src/core/lte/support.ts';
import { Random } from '../src/core/math/random.ts';
import { dbToPower } from '../src/core/math/units.ts';
import { runStudy } from '../src/main/estimating/run-study.ts';
import { atMost, figure, type Section } from './section.ts';

const SUBFRAMES = 100;
const ROUNDS = 20;
const NOISE_POWER = dbToPower(-13);
const LARGEST = supportOf(dopplerHzAt(400, 2.6e9), 4700);

/** Of all threads. */
async function processorS(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The test of 10 + 10 hypotheses and the Wiener filter, on the widest channel, which needs the most dimensions. */
async function subframeShare(known: 'pilots' | 'all'): Promise<number> {
  const grid = new ResourceGrid(6, 1);
  const ofdm = new Ofdm(grid);
  const source = new RayleighSource(ofdm, LARGEST);
  const link = new EmulatedLink(grid, ofdm, source);
  const random = new Random('estimation benchmark');
  const means = new DownlinkTransmitter(grid, { modulation: 16, codeRate: 0.479 }).transmit(random);
  const symbols: SoftSymbols =
    known === 'pilots' ? grid.pilots : { means, variances: new Float64Array(grid.lattice.size) };
  const subframes = Array.from({ length: SUBFRAMES }, () => {
    source.taps = drawRayleigh(LARGEST, random);
    link.send(means, 0);
    addNoise(link.received, NOISE_POWER, random);
    return link.received.slice();
  });
  const filter = new WienerFilter(grid.lattice.size);
  const observed = new Float64Array(means.length);
  const hypotheses = { largest: LARGEST, dopplerCount: 10, delayCount: 10 };
  const estimateAll = (): void => {
    for (let i = 0; i < ROUNDS * SUBFRAMES; i++) {
      const received = subframes[i % SUBFRAMES];
      const support = selectSupport(grid, observePilots(grid, received, observed), NOISE_POWER, hypotheses);
      filter.estimate(grid.lattice.subspace(support, NOISE_POWER), received, symbols, NOISE_POWER);
    }
  };
  estimateAll();
  return (await processorS(estimateAll)) / (ROUNDS * SUBFRAMES * SUBFRAME_S);
}

export const estimation: Section = {
  async measure() {
    const values = { fromPilots: await subframeShare('pilots'), fromAllSymbols: await subframeShare('all') };
    const figures = [
      atMost('Test and estimate of a 1.4 MHz subframe, over its 1 ms', values.fromPilots, 1, '×'),
      atMost('  with every symbol fed back', values.fromAllSymbols, 1, '×'),
    ];
    return { values, figures };
  },
};

export const studies: Section = {
  onRequest: true,
  async measure() {
    const values: Record<string, number> = {};
    for (const name of STUDY_NAMES) {
      const control = { threads: 1 };
      values[name] = await processorS(() =>
        name === 'scenario' ? runStudy(name, { scenario: 'crossing' }, control) : runStudy(name, {}, control),
      );
    }
    const figures = Object.entries(values).map(([name, seconds]) => {
      const what = `estimate ${name}: processor time`;
      return name === 'hypotheses' ? atMost(what, seconds, 45, ' s') : figure(what, seconds, ' s');
    });
    const total = Object.values(values).reduce((sum, seconds) => sum + seconds);
    return { values, figures: [...figures, atMost('  all five', total, 600, ' s')] };
  },
};
