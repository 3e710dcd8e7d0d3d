import { type Design, designGrid, designLink } from '../basis/design.ts';
import { type CoefficientFrame, emptyFrame } from '../basis/frame.ts';
import { Projector } from '../basis/projector.ts';
import { TimeBasis } from '../basis/time-basis.ts';
import type { Support } from '../estimation/lattice.ts';
import { TWO_PI } from '../math/units.ts';
import { PathSet } from '../propagation/path-set.ts';
import { scenarioSchema } from '../scenario/schema.ts';
import type { FrameSource } from './emulated-link.ts';
import type { Ofdm } from './ofdm.ts';
import { pathAmplitude, RAYLEIGH_PATHS, type Tap } from './rayleigh.ts';
import { delayNsOf, dopplerHzOf } from './support.ts';

/** The emulator's frames for a Rayleigh channel that is drawn anew for each LTE frame. */
export class RayleighSource implements FrameSource {
  readonly design: Design;
  readonly basis: TimeBasis;
  readonly model = { paths: new PathSet(RAYLEIGH_PATHS) };
  taps: readonly Tap[] = [];
  private readonly projector: Projector;
  private readonly frame: CoefficientFrame;

  constructor({ sampleRateHz, bandwidthHz }: Ofdm, largest: Support) {
    const radio = scenarioSchema.shape.radio.parse({ sampleRateHz, bandwidthHz });
    const emulator = scenarioSchema.shape.emulator.parse({});
    this.design = designLink(designGrid({ radio, emulator }), emulator, {
      ...{ delaySpreadNs: delayNsOf(largest.maxDelay), maxDopplerHz: dopplerHzOf(largest.doppler) },
      ...{ minBaseDelayNs: 0, maxBaseDelayNs: 0, drift: false },
    });
    const { regionSamples, maxDopplerHz, dimensions, taps } = this.design;
    this.basis = new TimeBasis(regionSamples, maxDopplerHz / sampleRateHz, dimensions);
    this.projector = new Projector(this.design, this.basis, this.model.paths);
    this.frame = emptyFrame(taps, dimensions);
  }

  compute(region: number): CoefficientFrame {
    const { paths } = this.model;
    const { regionSamples, sampleRateHz } = this.design;
    const middleS = ((region + 0.5) * regionSamples - 0.5) / sampleRateHz;
    paths.count = 0;
    for (const tap of this.taps) {
      for (const { doppler, phaseRad } of tap.paths) {
        const dopplerHz = dopplerHzOf(doppler);
        paths.add(
          paths.count,
          pathAmplitude(tap),
          phaseRad + TWO_PI * dopplerHz * middleS,
          delayNsOf(tap.delay),
          dopplerHz,
        );
      }
    }
    this.projector.project(this.frame);
    this.frame.region = region;
    return this.frame;
  }
}
