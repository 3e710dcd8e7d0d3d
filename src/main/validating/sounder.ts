import type { Design } from '../../core/basis/design.ts';
import { clamp, dbToAmplitude, powerToDb, TWO_PI } from '../../core/math/units.ts';
import type { Samples } from '../../core/signal/reference-convolver.ts';
import { fitDelay, lagOf, meanPower, onsetOf } from '../../core/sounding/alignment.ts';
import type { EmulatorUnderTest } from '../../core/sounding/emulator.ts';
import { snapshotSample, type SoundingGrid, windowSamplesOf } from '../../core/sounding/grid.ts';
import { Multitone } from '../../core/sounding/multitone.ts';
import type { Cable, Programme } from './cabled-radio.ts';

/** The most that a radio's own pipeline may add. */
const MAX_RADIO_DELAY_SAMPLES = 2048;
const SETTLED_SAMPLES = 256;
const ALIGNING_SNAPSHOTS = 8;
const MAX_EXCHANGE_REGIONS = 16;
/** The stream begins with these sections, equally long. The first two are silent, the others a plain path. */
const SECTIONS = { noise: 0, dark: 1, onset: 2, lag: 3, phase: 4, scenario: 5 };

export interface Alignment {
  /** From input to output for a path without delay. */
  systemDelaySamples: number;
  /** How long after a region's start its frame shows at the output. */
  timeOffsetSamples: number;
  /** Of the known channel, against what was asked. It is not corrected. */
  gainErrorDb: number;
  /** Of one measured value of the transfer function. */
  noisePower: number;
}

/** Sounds a radio: first a known channel, to align on, and then the scenario's, a stretch at a time. */
export class Sounder {
  readonly programme: Programme;
  private readonly design: Design;
  private readonly multitone: Multitone;
  private readonly sectionSamples: number;
  private readonly averageStep: number;
  private readonly responses: Float64Array;
  private timeOffsetSamples = 0;

  constructor(
    private readonly emulator: EmulatorUnderTest,
    private readonly grid: SoundingGrid,
    private readonly powerDbm: number,
    stretches: number,
  ) {
    const { design, basis } = emulator;
    const { regionSamples } = design;
    const windowSamples = windowSamplesOf(grid);
    this.design = design;
    this.multitone = new Multitone(grid, powerDbm);
    this.responses = new Float64Array(2 * grid.tones * grid.stretchSnapshots);
    this.averageStep = Math.ceil(regionSamples / ALIGNING_SNAPSHOTS);
    const longest = MAX_RADIO_DELAY_SAMPLES + windowSamples + SETTLED_SAMPLES;
    const sectionRegions = 1 + Math.ceil((design.latencySamples + longest) / regionSamples);
    this.sectionSamples = sectionRegions * regionSamples;
    const lastSample = snapshotSample(grid, stretches * grid.stretchSnapshots - 1) + windowSamples / 2;
    const sceneRegions = Math.ceil(lastSample / regionSamples);
    const firstRegion = SECTIONS.scenario * sectionRegions;
    this.programme = {
      ...{ design, basis },
      regions: firstRegion + sceneRegions + sectionRegions,
      exchangeRegions: 2 + Math.ceil(longest / regionSamples),
      frameOf(region) {
        if (region < SECTIONS.onset * sectionRegions) return emulator.silence;
        if (region < firstRegion) return emulator.through;
        return region < firstRegion + sceneRegions
          ? emulator.compute(region - firstRegion)
          : emulator.silence;
      },
    };
  }

  async align(cable: Cable): Promise<Alignment> {
    const { multitone, grid, design } = this;
    const noise = await this.snapshotsIn(cable, SECTIONS.noise);
    this.timeOffsetSamples = await this.findOnset(cable);

    const burst = multitone.samples(SECTIONS.lag * this.sectionSamples, grid.periodSamples);
    const earliest = burst.start + design.advanceSamples;
    const heard = await this.exchange(
      cable,
      burst,
      earliest,
      MAX_RADIO_DELAY_SAMPLES + 2 * grid.periodSamples,
    );
    const wholeSamples = design.advanceSamples + lagOf(burst.pairs, heard.pairs);

    multitone.allowFor({ delaySamples: wholeSamples, phaseRad: 0 });
    const snapshots = await this.snapshotsIn(cable, SECTIONS.phase);
    const mean = snapshots[0].map(
      (_, i) => snapshots.reduce((sum, one) => sum + one[i], 0) / snapshots.length,
    );
    const noisePower = noise.reduce((sum, one) => sum + meanPower(one), 0) / noise.length;
    if (!(meanPower(mean) > 2 * noisePower))
      throw new Error('the sounder hears nothing of its signal from the radio');
    const { delaySamples, phaseRad } = fitDelay(mean, grid);
    const systemDelaySamples = wholeSamples + delaySamples;
    multitone.allowFor({ delaySamples: systemDelaySamples, phaseRad });
    const gainErrorDb = powerToDb(meanPower(mean) / this.emulator.throughGain);
    return { systemDelaySamples, timeOffsetSamples: this.timeOffsetSamples, gainErrorDb, noisePower };
  }

  /** g[snapshot, tone] of a stretch, valid until the next call. Stretches come in order, after `align`. */
  async sound(cable: Cable, stretch: number): Promise<Float64Array> {
    const { grid, responses } = this;
    const { stretchSnapshots, snapshotSamples, tones } = grid;
    const regions = Math.min(MAX_EXCHANGE_REGIONS, cable.bufferRegions - 1);
    const room = regions * this.design.regionSamples - windowSamplesOf(grid);
    const together = clamp(Math.floor(room / snapshotSamples), 1, stretchSnapshots);
    const start = SECTIONS.scenario * this.sectionSamples + this.timeOffsetSamples;
    for (let first = 0; first < stretchSnapshots; first += together) {
      const count = Math.min(together, stretchSnapshots - first);
      const into = Array.from({ length: count }, (_, i) => responses.subarray(2 * tones * (first + i)));
      await this.take(
        cable,
        start + snapshotSample(grid, stretch * stretchSnapshots + first),
        snapshotSamples,
        into,
      );
    }
    return responses;
  }

  /** A steady tone is on while the channel goes from silence to a plain path. */
  private async findOnset(cable: Cable): Promise<number> {
    const { sectionSamples } = this;
    const radPerSample = (TWO_PI * this.design.bandwidthHz) / 8 / this.design.sampleRateHz;
    const amplitude = dbToAmplitude(this.powerDbm);
    const pairs = Float32Array.from({ length: 4 * sectionSamples }, (_, i) => {
      return amplitude * (i % 2 ? Math.sin : Math.cos)(radPerSample * (i >> 1));
    });
    const tone = { start: SECTIONS.dark * sectionSamples, pairs };
    const listenSamples = MAX_RADIO_DELAY_SAMPLES + SETTLED_SAMPLES;
    const heard = await this.exchange(cable, tone, SECTIONS.onset * sectionSamples, listenSamples);
    return onsetOf(heard.pairs, SETTLED_SAMPLES);
  }

  /** Snapshots spread over one region's length. */
  private async snapshotsIn(cable: Cable, section: number): Promise<Float64Array[]> {
    const into = Array.from({ length: ALIGNING_SNAPSHOTS }, () => new Float64Array(2 * this.grid.tones));
    const first = section * this.sectionSamples + this.timeOffsetSamples + windowSamplesOf(this.grid) / 2;
    await this.take(cable, first, this.averageStep, into);
    return into;
  }

  private async take(cable: Cable, firstSample: number, step: number, into: Float64Array[]): Promise<void> {
    const { multitone, design, grid } = this;
    const outputStart = firstSample - windowSamplesOf(grid) / 2;
    const outputSamples = windowSamplesOf(grid) + (into.length - 1) * step;
    const history = Math.min(
      outputStart,
      design.maxCommonDelaySamples + design.taps + MAX_RADIO_DELAY_SAMPLES,
    );
    const input = multitone.samples(outputStart - history, history + outputSamples);
    const output = await this.exchange(cable, input, outputStart, outputSamples);
    into.forEach((response, i) => multitone.snapshot(output, firstSample + i * step, response));
  }

  private async exchange(
    cable: Cable,
    input: Samples,
    outputStart: number,
    outputSamples: number,
  ): Promise<Samples> {
    const pairs = await cable.exchange({
      link: 0,
      input,
      outputStart,
      outputSamples,
      noiseFigureDb: -Infinity,
      seed: 0,
    });
    if (pairs.length !== 2 * outputSamples) {
      throw new Error(`the radio answers with ${pairs.length / 2} samples instead of ${outputSamples}`);
    }
    return { start: outputStart, pairs };
  }
}
