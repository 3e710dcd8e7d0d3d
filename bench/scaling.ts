// How the cost grows with ten times the paths, the buildings and the vehicles.
import { Channel } from '../src/core/channel.ts';
import { type Scenario, scenarioSchema } from '../src/core/scenario/schema.ts';
import { atMost, cpuSeconds, figure, type Section } from './section.ts';
import { TOWN_DURATION_S, townHouses, townTraffic } from './town.ts';

const USUAL = { scatterersPerM: 1, buildings: 1000, vehicles: 100 };
const NAMES = { scatterersPerM: 'scatterers', buildings: 'buildings', vehicles: 'vehicles' };
const GROWTH = 10;
/** Of every second of the drive, this much is computed. */
const SAMPLED_S = 0.4;
const ROUNDS = 3;

interface Cost {
  setUpS: number;
  usPerRegion: number;
  maxPaths: number;
}

function town({ scatterersPerM, buildings, vehicles }: typeof USUAL): Scenario {
  const channel = { model: 'geometric', parameters: { walls: { scatterersPerM } } };
  return scenarioSchema.parse({
    version: 1,
    scene: {
      buildings: townHouses(buildings).map((outline) => ({ outline, heightM: 18 })),
      vehicles: townTraffic(vehicles),
    },
    links: [{ tx: { vehicle: 'tx' }, rx: { vehicle: 'rx' }, channel }],
  });
}

/** Processor time, at its least over the rounds. */
function costOf(scenario: Scenario): Cost {
  const cost = { setUpS: Infinity, usPerRegion: Infinity, maxPaths: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const startS = cpuSeconds();
    const channel = new Channel(scenario);
    const builtS = cpuSeconds();
    const perSecond = channel.design.sampleRateHz / channel.design.regionSamples;
    const sampled = Math.round(SAMPLED_S * perSecond);
    for (let second = 0; second < TOWN_DURATION_S; second++) {
      for (let i = 0; i < sampled; i++) {
        channel.compute(Math.round(second * perSecond) + i);
        cost.maxPaths = Math.max(cost.maxPaths, channel.facts.activePaths);
      }
    }
    cost.setUpS = Math.min(cost.setUpS, builtS - startS);
    cost.usPerRegion = Math.min(
      cost.usPerRegion,
      (1e6 * (cpuSeconds() - builtS)) / (sampled * TOWN_DURATION_S),
    );
  }
  return cost;
}

export const scaling: Section = {
  onRequest: true,
  async measure() {
    const usual = costOf(town(USUAL));
    const keys = Object.keys(USUAL) as (keyof typeof USUAL)[];
    const grown = keys.map((key) => ({ key, ...costOf(town({ ...USUAL, [key]: GROWTH * USUAL[key] })) }));
    const figures = [
      figure(`A town with up to ${usual.maxPaths} paths: a region`, usual.usPerRegion, ' µs'),
      figure('  set-up', usual.setUpS, ' s'),
      ...grown.flatMap(({ key, usPerRegion, setUpS, maxPaths }) => [
        atMost(
          `${GROWTH} times the ${NAMES[key]}, ${maxPaths} paths: a region`,
          usPerRegion / usual.usPerRegion,
          GROWTH,
          '×',
        ),
        atMost('  set-up', setUpS / usual.setUpS, GROWTH, '×'),
      ]),
    ];
    return { values: { usual, grown }, figures };
  },
};
