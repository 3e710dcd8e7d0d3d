// In the channel thread: what the channel is at each instant, for frames whose times only a real modem knows.
import type { Moment } from '../../../api/run.ts';
import type { CoefficientFrame } from '../../../core/basis/frame.ts';
import type { Channel, RegionFacts } from '../../../core/channel.ts';
import { powerToDb, toDegrees } from '../../../core/math/units.ts';
import { GeometricModel } from '../../../core/propagation/geometric-model.ts';
import type { Pose } from '../../../core/scene/trajectory.ts';
import { BandGainMeter } from '../../../core/signal/band-gain.ts';
import type { FrameRow } from '../../../formats/run/frame-row.ts';
import type { Pacer } from '../../engine/pacer.ts';
import { hostTimeS } from '../host-clock.ts';

/** Finer than a frame's time is known through USB or a network. */
export const TRACE_STEP_S = 1e-3;

type ChannelFacts = Pick<
  FrameRow,
  'channelGainDb' | 'meanGainDb' | 'distanceM' | 'sight' | 'activePaths' | 'bypass'
>;

export interface ChannelSample extends Moment, ChannelFacts {
  linkIndex: number;
  /** x and y in m, heading in degrees and speed in m/s: of the sender's antenna, then of the receiver's. */
  poses: number[];
}

/** Where the radio's clock stood at a time of the host's. */
export interface ClockReading {
  hostS: number;
  elapsedS: number;
  running: boolean;
}

export const readClock = (pacer: Pacer, regionS: number): ClockReading => ({
  hostS: hostTimeS(),
  elapsedS: pacer.position(performance.now()) * regionS,
  running: pacer.running,
});

const poseValues = ({ x, y, heading, vx, vy }: Pose): number[] => [
  x,
  y,
  toDegrees(heading),
  Math.hypot(vx, vy),
];

export class ChannelTracer {
  private samples: ChannelSample[] = [];
  private readonly meters: BandGainMeter[];
  private readonly stepRegions: number;

  constructor(private readonly channels: readonly Channel[]) {
    this.meters = channels.map(
      ({ basis, design }) =>
        new BandGainMeter(basis.functions, design.taps, design.bandwidthHz / design.sampleRateHz),
    );
    const { sampleRateHz, regionSamples } = channels[0].design;
    this.stepRegions = Math.max(1, Math.round((TRACE_STEP_S * sampleRateHz) / regionSamples));
  }

  observe(
    linkIndex: number,
    frame: CoefficientFrame,
    { meanGain, distanceM, sight, activePaths, timeS }: RegionFacts,
    bypass: boolean,
    momentOf: (sample: number) => Moment,
  ): void {
    if (frame.region % this.stepRegions !== 0) return;
    const { model, design } = this.channels[linkIndex];
    const antennas = model instanceof GeometricModel ? [model.world.tx, model.world.rx] : [];
    // Paths and poses are those of a region's middle.
    for (const antenna of antennas) antenna.moveTo(timeS);
    const middle = design.regionSamples >> 1;
    this.samples.push({
      ...{ linkIndex, bypass, ...momentOf(frame.region * design.regionSamples + middle) },
      channelGainDb: powerToDb(this.meters[linkIndex].measure(frame, middle)),
      meanGainDb: powerToDb(meanGain),
      distanceM,
      sight,
      activePaths: bypass ? 1 : activePaths,
      poses: antennas.flatMap(poseValues),
    });
  }

  take(): ChannelSample[] {
    return this.samples.splice(0);
  }
}
