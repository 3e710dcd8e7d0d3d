import type { Moment } from '../../api/run.ts';
import type { CoefficientFrame } from '../../core/basis/frame.ts';
import { Bypass } from '../../core/bypass.ts';
import { Channel, type FrameSource } from '../../core/channel.ts';
import { ModemTransmitter } from '../../core/dot11p/modem.ts';
import { powerToDb } from '../../core/math/units.ts';
import type { Traffic } from '../../core/scene/traffic.ts';
import { BandGainMeter } from '../../core/signal/band-gain.ts';
import { emptyRow } from '../../formats/run/frame-row.ts';
import type { Burst } from './messages.ts';
import type { ResolvedScenario } from './plan.ts';

/** The receiver hears this much noise on each side, so that it has to find the frame itself. */
const LISTEN_MARGIN_S = 10e-6;
/** Short against the fastest fading. */
const GAIN_STEP_S = 64e-6;

export interface OpenBurst extends Burst {
  /** Where the frame is at the output, for the gain's mean. */
  heardFrom: number;
  heardUntil: number;
  gainSum: number;
}

/** One link's channel, and the timetable of its modem frames. */
export class LinkSource {
  readonly name: string;
  readonly channel: Channel;
  /** The channel itself, or other threads' copies of it. */
  source: FrameSource;
  private bypass: Bypass | undefined;
  private seq = 0;
  private readonly meter: BandGainMeter;
  private readonly frameSamples: number;
  private readonly periodSamples: number;
  private readonly marginSamples: number;

  constructor(
    scenario: ResolvedScenario,
    private readonly linkIndex: number,
    private readonly sendsFrames = true,
    fed?: Traffic,
  ) {
    const { id, modem } = scenario.links[linkIndex];
    this.name = id;
    this.source = this.channel = new Channel(scenario, linkIndex, fed);
    const { taps, bandwidthHz, sampleRateHz } = this.channel.design;
    this.meter = new BandGainMeter(this.channel.basis.functions, taps, bandwidthHz / sampleRateHz);
    this.frameSamples = sendsFrames
      ? new ModemTransmitter({ ...modem, sampleRateHz, seed: 0, link: 0 }).frameSamples
      : 0;
    this.periodSamples = sampleRateHz / modem.framesPerSecond;
    this.marginSamples = Math.round(LISTEN_MARGIN_S * sampleRateHz);
  }

  /** The most regions that one burst keeps in the radio's buffer. */
  get burstRegions(): number {
    const { taps, maxCommonDelaySamples, regionSamples } = this.channel.design;
    const samples = this.frameSamples + taps + maxCommonDelaySamples + 2 * this.marginSamples;
    return Math.ceil(samples / regionSamples) + 2;
  }

  /** The channel of `sceneRegion`, as the stream's `region`. */
  compute(region: number, sceneRegion: number, bypassed: boolean): CoefficientFrame {
    let frame = this.source.compute(sceneRegion);
    if (bypassed) frame = (this.bypass ??= new Bypass(this.channel)).compute(this.source.facts);
    frame.region = region;
    return frame;
  }

  /** The next burst, if it begins in the frame just computed. */
  openBurst(
    frame: CoefficientFrame,
    bypass: boolean,
    momentOf: (sample: number) => Moment,
  ): OpenBurst | undefined {
    if (!this.sendsFrames) return undefined;
    const { channel, marginSamples, frameSamples, linkIndex } = this;
    const startSample = Math.round(this.seq * this.periodSamples);
    if (startSample - marginSamples >= (frame.region + 1) * channel.design.regionSamples) return undefined;
    const heardFrom = startSample + frame.commonDelaySamples;
    const heardUntil = heardFrom + frameSamples;
    const listenStart = Math.max(0, heardFrom - marginSamples);
    const { meanGain, distanceM, sight, activePaths } = this.source.facts;
    const row = {
      ...emptyRow(),
      ...momentOf(startSample),
      ...{ link: this.name, seq: this.seq++, bypass },
      meanGainDb: powerToDb(meanGain),
      distanceM,
      sight,
      activePaths: bypass ? 1 : activePaths,
    };
    const listenSamples = heardUntil + channel.design.taps + marginSamples - listenStart;
    return { linkIndex, startSample, listenStart, listenSamples, heardFrom, heardUntil, gainSum: 0, row };
  }

  /** Adds this frame's part to the burst's mean gain. */
  measure(burst: OpenBurst, frame: CoefficientFrame): void {
    const { regionSamples, sampleRateHz } = this.channel.design;
    const from = Math.max(0, burst.heardFrom - frame.region * regionSamples);
    const until = Math.min(regionSamples, burst.heardUntil - frame.region * regionSamples);
    if (until <= from) return;
    const steps = Math.ceil((until - from) / (GAIN_STEP_S * sampleRateHz));
    const stepSamples = (until - from) / steps;
    for (let i = 0; i < steps; i++) {
      burst.gainSum += stepSamples * this.meter.measure(frame, Math.floor(from + (i + 0.5) * stepSamples));
    }
    burst.row.channelGainDb = powerToDb(burst.gainSum / this.frameSamples);
  }
}
