import type { Design } from '../../../core/basis/design.ts';
import type { CoefficientFrame } from '../../../core/basis/frame.ts';
import type { BasisFunctions } from '../../../core/basis/time-basis.ts';
import { dbToPower } from '../../../core/math/units.ts';
import { BandGainMeter } from '../../../core/signal/band-gain.ts';
import type { Report } from '../../engine/messages.ts';

/** The strongest gain among the frames, and how many of them fade below the converter's resolution. */
export class GainWatch {
  private readonly meter: BandGainMeter;
  private readonly middle: number;
  private readonly floorGain: number;
  private meteredRegion = -1;
  private strongestGain = 0;
  private fadedRegions = 0;

  constructor(basis: BasisFunctions, design: Design, mostLossDb: number) {
    this.meter = new BandGainMeter(basis, design.taps, design.bandwidthHz / design.sampleRateHz);
    this.middle = design.regionSamples >> 1;
    this.floorGain = dbToPower(-mostLossDb);
  }

  note(frame: CoefficientFrame): void {
    if (frame.region === this.meteredRegion) return;
    this.meteredRegion = frame.region;
    const gain = this.meter.measure(frame, this.middle);
    this.strongestGain = Math.max(this.strongestGain, gain);
    if (gain < this.floorGain) this.fadedRegions++;
  }

  annotate(report: Report): void {
    if (!report.health) return;
    report.gains = { strongest: this.strongestGain, fadedRegions: this.fadedRegions };
    this.strongestGain = 0;
  }
}
