import { Channel } from '../src/core/channel.ts';
import type { GeometricModel } from '../src/core/propagation/geometric-model.ts';
import { FrameEncoder } from '../src/formats/stream/frame-codec.ts';
import { LiteralGeometry } from './literal-geometry.ts';
import { LiteralProjection } from './literal-projection.ts';
import { crossingWith } from './paths-scene.ts';
import { cpuSeconds } from './section.ts';

/** Times are CPU time for one region, from the poses to the datagrams. */
export interface PathLoad {
  /** The fewest and the mean number of active paths in the timed regions. */
  minPaths: number;
  meanPaths: number;
  usPerRegion: number;
  /** A region's duration over that time: 1 or more is real time. */
  realTimeFactor: number;
}

export interface PathsBench {
  regionUs: number;
  /** At least 617 paths. */
  street: PathLoad;
  /** The dissertation's method on the same scene, and the part of it that is projection and encoding. */
  literal: PathLoad & { projectionUsPerRegion: number };
  speedup: number;
  /** At least 5,000 and 10,000 paths. */
  dense: PathLoad;
  densest: PathLoad;
}

const SCATTERERS_PER_M = { street: 1.07, dense: 8.9, densest: 17.9 };
const ROUNDS = 7;
/** Half a second: 25 surveys, so that their cost is in the mean. */
const ROUND_REGIONS = 1953;
/** The literal method keeps no state, so a sample of a round's regions stands for all. */
const LITERAL_STRIDE = 16;

/** Makes and encodes a region, and returns its number of paths. */
type Work = (region: number) => number;

class Stopwatch {
  private readonly timesUs: number[] = [];
  private minPaths = Infinity;
  private paths = 0;
  private regions = 0;

  constructor(
    private readonly work: Work,
    private readonly stride = 1,
  ) {}

  time(round: number): void {
    const regionsBefore = this.regions;
    const startS = cpuSeconds();
    for (let region = round * ROUND_REGIONS; region < (round + 1) * ROUND_REGIONS; region += this.stride) {
      const paths = this.work(region);
      this.minPaths = Math.min(this.minPaths, paths);
      this.paths += paths;
      this.regions++;
    }
    this.timesUs.push((1e6 * (cpuSeconds() - startS)) / (this.regions - regionsBefore));
  }

  /** The median round, which leaves out the compiler's warming up. */
  load(regionUs: number): PathLoad {
    const usPerRegion = this.timesUs.toSorted((a, b) => a - b)[this.timesUs.length >> 1];
    const meanPaths = this.paths / this.regions;
    return { minPaths: this.minPaths, meanPaths, usPerRegion, realTimeFactor: regionUs / usPerRegion };
  }
}

function encoderFor({ design: { taps, dimensions, coefficientBits } }: Channel): FrameEncoder {
  return new FrameEncoder({ link: 0, session: 1, taps, dimensions, coefficientBits });
}

function productWork(scatterersPerM: number): Work {
  const channel = new Channel(crossingWith(scatterersPerM));
  const encoder = encoderFor(channel);
  return (region) => {
    encoder.encode(channel.compute(region));
    return channel.projector.activePaths;
  };
}

/** The paths' side of the emulator, on one core, beside the dissertation's method in plain TypeScript. */
export function benchPaths(): PathsBench {
  const scenario = crossingWith(SCATTERERS_PER_M.street);
  const channel = new Channel(scenario);
  const { regionSamples, sampleRateHz, maxDelayNs } = channel.design;
  const geometry = new LiteralGeometry((channel.model as GeometricModel).world, scenario.scene, maxDelayNs);
  const projection = new LiteralProjection();
  const encoder = encoderFor(channel);
  const project: Work = (region) => {
    encoder.encode(projection.project(geometry.paths, region));
    return geometry.paths.count;
  };
  const watches = [
    new Stopwatch(productWork(SCATTERERS_PER_M.street)),
    new Stopwatch((region) => {
      geometry.update(channel.middleS(region));
      return project(region);
    }, LITERAL_STRIDE),
    new Stopwatch(project, LITERAL_STRIDE),
    new Stopwatch(productWork(SCATTERERS_PER_M.dense)),
    new Stopwatch(productWork(SCATTERERS_PER_M.densest)),
  ];
  // In turns, so that a change in the machine's speed falls on all alike.
  for (let round = 0; round < ROUNDS; round++) for (const watch of watches) watch.time(round);

  const regionUs = (1e6 * regionSamples) / sampleRateHz;
  const [street, literal, literalProjection, dense, densest] = watches.map((watch) => watch.load(regionUs));
  return {
    regionUs,
    street,
    literal: { ...literal, projectionUsPerRegion: literalProjection.usPerRegion },
    speedup: literal.usPerRegion / street.usPerRegion,
    dense,
    densest,
  };
}
