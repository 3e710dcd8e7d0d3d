import { type Design, designGrid, designLink } from './basis/design.ts';
import { type CoefficientFrame, emptyFrame } from './basis/frame.ts';
import { Projector } from './basis/projector.ts';
import { TimeBasis } from './basis/time-basis.ts';
import { resolveEnvironment } from './propagation/environments.ts';
import { explicitDemand, ExplicitPaths } from './propagation/explicit-paths.ts';
import { geometricDemand, GeometricModel } from './propagation/geometric-model.ts';
import type { ChannelModel, Sight } from './propagation/path-set.ts';
import { checkSceneSize } from './propagation/scene-size.ts';
import type { World } from './propagation/survey.ts';
import { trackedDemand, TrackedPaths } from './propagation/tracked-paths.ts';
import type { Link } from './scenario/link-schema.ts';
import type { Scenario } from './scenario/schema.ts';
import { timingOf } from './scenario/span.ts';
import { Antenna } from './scene/antenna.ts';
import { Scenery } from './scene/scenery.ts';
import { Traffic } from './scene/traffic.ts';
import { sinusoidsOf } from './tdl/sinusoids.ts';

function moversOf(
  scenario: Scenario,
  linkIndex: number,
  fed?: Traffic,
): Pick<World, 'tx' | 'rx' | 'traffic'> {
  const { tx, rx } = scenario.links[linkIndex];
  if (!tx || !rx) throw new RangeError('a geometric link needs two antennas');
  const traffic = fed ?? new Traffic(scenario.scene.vehicles, timingOf(scenario).startS);
  return { traffic, tx: new Antenna(tx, traffic), rx: new Antenna(rx, traffic) };
}

/** A link's channel, with a tapped delay line as the paths that it is made of. */
export function channelOf(scenario: Scenario, linkIndex: number): Exclude<Link['channel'], { model: 'tdl' }> {
  const { channel } = scenario.links[linkIndex];
  return channel.model === 'tdl' ? sinusoidsOf(channel, scenario.seed, linkIndex) : channel;
}

/** The sizes of a link's emulator, without the work of building it. */
export function designOf(scenario: Scenario, linkIndex: number, fed?: Traffic): Design {
  const grid = designGrid(scenario);
  const channel = channelOf(scenario, linkIndex);
  if (channel.model === 'tracks') {
    return designLink(grid, scenario.emulator, trackedDemand(channel, grid, timingOf(scenario).startS));
  }
  if (channel.model === 'geometric')
    checkSceneSize(scenario.scene, resolveEnvironment(channel.environment, channel.parameters));
  // The last region is computed whole, also where the run ends inside it.
  const durationS = timingOf(scenario).durationS + grid.regionSamples / grid.sampleRateHz;
  const demand =
    channel.model === 'paths'
      ? explicitDemand(channel, grid, durationS)
      : geometricDemand(moversOf(scenario, linkIndex, fed), grid.carrierHz, durationS);
  return designLink(grid, scenario.emulator, demand);
}

/** With all its paths unless told otherwise, so that as a reference it shows what leaving some out costs. */
export function modelOf(
  scenario: Scenario,
  linkIndex: number,
  design: Design,
  fed?: Traffic,
  strongestPaths?: number,
): ChannelModel {
  const channel = channelOf(scenario, linkIndex);
  if (channel.model === 'paths') return new ExplicitPaths(channel, design, strongestPaths);
  if (channel.model === 'tracks')
    return new TrackedPaths(channel, design, timingOf(scenario).startS, strongestPaths);
  const world = {
    ...moversOf(scenario, linkIndex, fed),
    scenery: new Scenery(scenario.scene),
    environment: resolveEnvironment(channel.environment, channel.parameters),
    carrierHz: design.carrierHz,
    // Links share it, so that they see the same scatterers and a reverse link is reciprocal.
    seed: scenario.seed,
  };
  return new GeometricModel(world, scenario.scene, design.maxDelayNs, strongestPaths);
}

export const timeBasisOf = (design: Design): TimeBasis =>
  new TimeBasis(design.regionSamples, design.maxDopplerHz / design.sampleRateHz, design.dimensions);

/** What a region's frame does not tell. */
export interface RegionFacts extends Pick<
  Projector,
  'activePaths' | 'droppedPaths' | 'droppedPowerShare' | 'omittedPowerShare' | 'meanGain'
> {
  /** The region's middle. */
  timeS: number;
  baseDelayNs: number;
  /** NaN and empty where the model has no geometry. */
  distanceM: number;
  sight: Sight | '';
}

export interface FrameSource {
  /** Of the region computed last. */
  readonly facts: Readonly<RegionFacts>;
  compute(region: number): CoefficientFrame;
}

/** One link of a scenario as a source of coefficient frames. */
export class Channel implements FrameSource {
  readonly facts: RegionFacts = {
    ...{ activePaths: 0, droppedPaths: 0, droppedPowerShare: 0, omittedPowerShare: 0, meanGain: 0 },
    ...{ timeS: NaN, baseDelayNs: 0, distanceM: NaN, sight: '' },
  };
  readonly design: Design;
  readonly basis: TimeBasis;
  readonly model: ChannelModel;
  readonly projector: Projector;
  private readonly frame: CoefficientFrame;

  /** `fed` takes the place of the scenario's own vehicles. */
  constructor(scenario: Scenario, linkIndex = 0, fed?: Traffic) {
    const design = designOf(scenario, linkIndex, fed);
    this.design = design;
    this.basis = timeBasisOf(design);
    this.model = modelOf(scenario, linkIndex, design, fed, scenario.emulator.strongestPaths);
    this.projector = new Projector(design, this.basis, this.model.paths);
    this.frame = emptyFrame(design.taps, design.dimensions);
  }

  /** A region's middle, where its paths are taken, in seconds since the scenario's start. */
  middleS(region: number): number {
    const { regionSamples, sampleRateHz } = this.design;
    return (region * regionSamples + (regionSamples - 1) / 2) / sampleRateHz;
  }

  /** Any region, in any order. The frame is reused by the next call. */
  compute(region: number): CoefficientFrame {
    const { model, projector, frame, facts } = this;
    facts.timeS = this.middleS(region);
    model.update(facts.timeS);
    projector.project(frame);
    frame.region = region;
    facts.activePaths = projector.activePaths;
    facts.droppedPaths = projector.droppedPaths;
    facts.droppedPowerShare = projector.droppedPowerShare;
    facts.omittedPowerShare = projector.omittedPowerShare;
    facts.meanGain = projector.meanGain;
    facts.baseDelayNs = model.paths.baseDelayNs;
    facts.distanceM = model.distanceM ?? NaN;
    facts.sight = model.sight ?? '';
    return frame;
  }
}
