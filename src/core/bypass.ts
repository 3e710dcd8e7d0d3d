import { type CoefficientFrame, emptyFrame } from './basis/frame.ts';
import { Projector } from './basis/projector.ts';
import type { Channel } from './channel.ts';
import { PathSet } from './propagation/path-set.ts';

/** The level round which the region computed last fades:  Σ |gain|²  over the paths in the windows. */
export function meanGainOf({ model, projector }: Channel): number {
  const { gains, count, fadedOutPower } = model.paths;
  let power = fadedOutPower;
  for (let i = 0; i < 2 * count; i++) power += gains[i] * gains[i];
  return power * (1 - projector.droppedPowerShare);
}

/** A channel without its fading: one still path, at the first delay and with the power of all. */
export class Bypass {
  private readonly path = new PathSet(1);
  private readonly projector: Projector;
  private readonly frame: CoefficientFrame;

  constructor(private readonly channel: Channel) {
    const { design, basis } = channel;
    this.projector = new Projector(design, basis, this.path);
    this.frame = emptyFrame(design.taps, design.dimensions);
  }

  /** For the region that the channel computed last. */
  compute(): CoefficientFrame {
    this.path.count = 0;
    this.path.baseDelayNs = this.channel.model.paths.baseDelayNs;
    this.path.add(0, Math.sqrt(meanGainOf(this.channel)), 0, 0, 0);
    this.projector.project(this.frame);
    return this.frame;
  }
}
