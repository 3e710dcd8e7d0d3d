import type { Design } from '../basis/design.ts';
import { type CoefficientFrame, emptyFrame } from '../basis/frame.ts';
import { Projector } from '../basis/projector.ts';
import { TimeBasis } from '../basis/time-basis.ts';
import type { Channel } from '../channel.ts';
import { PathSet } from '../propagation/path-set.ts';
import { DELAY_FAULT_NS, DROP_EVERY, type Fault } from './faults.ts';

/** The frames that a validation streams: the channel's own, and those of a known one to align on. */
export class EmulatorUnderTest {
  readonly design: Design;
  readonly basis: TimeBasis;
  /** The power gain of the known channel. It is the scenario's at its start, to suit the radio's range. */
  readonly throughGain: number;
  readonly through: CoefficientFrame;
  readonly silence: CoefficientFrame;
  private readonly projector: Projector;
  private readonly frame: CoefficientFrame;

  constructor(
    private readonly channel: Channel,
    private readonly fault?: Fault,
  ) {
    const design = { ...channel.design };
    if (fault === 'basis') design.dimensions = Math.max(1, Math.floor(design.dimensions / 2));
    if (fault === 'delay') design.maxCommonDelaySamples++;
    const { regionSamples, maxDopplerHz, sampleRateHz, taps, dimensions } = design;
    this.design = design;
    this.basis = fault
      ? new TimeBasis(regionSamples, maxDopplerHz / sampleRateHz, dimensions)
      : channel.basis;
    this.projector = fault ? new Projector(design, this.basis, channel.model.paths) : channel.projector;
    [this.frame, this.through, this.silence] = [0, 1, 2].map(() => emptyFrame(taps, dimensions));

    channel.compute(0);
    this.throughGain = channel.facts.meanGain || 1;
    const path = new PathSet(1);
    path.add(0, Math.sqrt(this.throughGain), 0, 0, 0);
    new Projector(design, this.basis, path).project(this.through);
  }

  compute(region: number): CoefficientFrame {
    const { channel, fault, frame } = this;
    if (!fault) return channel.compute(region);
    // A radio plays the previous frame again in place of a missing one.
    if (fault === 'frames' && region % DROP_EVERY === 7) return frame;
    const { paths } = channel.model;
    channel.model.update(channel.middleS(region));
    if (fault === 'delay') paths.baseDelayNs += DELAY_FAULT_NS;
    for (let i = 0; fault === 'doppler' && i < paths.count; i++) {
      paths.dopplersHz[i] *= -1;
      paths.gains[2 * i + 1] *= -1;
    }
    this.projector.project(frame);
    return frame;
  }
}
