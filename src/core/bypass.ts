import { type CoefficientFrame, emptyFrame } from './basis/frame.ts';
import { Projector } from './basis/projector.ts';
import type { Channel, RegionFacts } from './channel.ts';
import { PathSet } from './propagation/path-set.ts';

/** A channel without its fading: one still path, at the first delay and with the power of all. */
export class Bypass {
  private readonly path = new PathSet(1);
  private readonly projector: Projector;
  private readonly frame: CoefficientFrame;

  constructor({ design, basis }: Channel) {
    this.projector = new Projector(design, basis, this.path);
    this.frame = emptyFrame(design.taps, design.dimensions);
  }

  compute({ baseDelayNs, meanGain }: RegionFacts): CoefficientFrame {
    this.path.count = 0;
    this.path.baseDelayNs = baseDelayNs;
    this.path.add(0, Math.sqrt(meanGain), 0, 0, 0);
    this.projector.project(this.frame);
    return this.frame;
  }
}
