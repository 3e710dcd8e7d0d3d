import { makeEvent, type Moment, type RunEvent } from '../../../api/run.ts';
import { FrontEnd } from '../../../core/front-end/front-end.ts';
import { Random } from '../../../core/math/random.ts';
import { dbToAmplitude } from '../../../core/math/units.ts';
import { addThermalNoise } from '../../../core/signal/noise.ts';
import type { Plan } from '../../engine/plan.ts';
import type { Exchange, SamplePort } from '../sample-port.ts';
import type { FrontEndPlan } from './front-end-plan.ts';

/** The mean level at the converters. It leaves room for OFDM's peaks, and for fading above the surveyed peak. */
const LEVEL_DBFS = -15;
/** The modem's noise enters after the transmitter, so the radio inside adds none. */
const NO_NOISE_DB = -300;
const CLIPPING_REPORT_S = 1;

/** Puts the virtual front end round a sample port: receiver and ADC before the channel, DAC and transmitter after. */
export class FrontEndPort implements SamplePort {
  private readonly frontEnd: FrontEnd;
  private readonly clipping: { values: number; nextReportS: number }[];
  private input = new Float32Array(0);

  constructor(
    private readonly inner: SamplePort,
    private readonly plan: Plan,
    private readonly settings: FrontEndPlan,
  ) {
    this.frontEnd = new FrontEnd(settings.impairments, settings.corrections, settings.ifHz !== 0);
    this.clipping = plan.designs.map(() => ({ values: 0, nextReportS: 0 }));
  }

  async exchange(request: Exchange): Promise<Float32Array> {
    const { link, input, outputStart, outputSamples, noiseFigureDb, seed } = request;
    const { taps, maxCommonDelaySamples, sampleRateHz } = this.plan.designs[link];
    const inputGain = dbToAmplitude(LEVEL_DBFS - this.plan.scenario.links[link].modem.txPowerDbm);
    const digitalGain = dbToAmplitude(-this.settings.peakGainsDb[link]);

    // The receiver leaks also while the modem is silent, so it runs for all that can reach the output.
    const start = Math.max(0, Math.min(input.start, outputStart - taps - maxCommonDelaySamples));
    const offset = 2 * (input.start - start);
    const length = Math.max(offset + input.pairs.length, 2 * (outputStart + outputSamples - start));
    if (this.input.length < length) this.input = new Float32Array(length);
    const pairs = this.input.subarray(0, length).fill(0);
    for (let i = 0; i < input.pairs.length; i++) pairs[offset + i] = inputGain * input.pairs[i];
    const clipping = this.clipping[link];
    clipping.values += this.frontEnd.receive(pairs, new Random(seed, 'receiver noise', link, outputStart));

    const output = await this.inner.exchange({
      ...request,
      input: { start, pairs },
      noiseFigureDb: NO_NOISE_DB,
    });
    for (let i = 0; i < output.length; i++) output[i] *= digitalGain;
    clipping.values += this.frontEnd.transmit(output);
    for (let i = 0; i < output.length; i++) output[i] /= inputGain * digitalGain;
    addThermalNoise(output, sampleRateHz, noiseFigureDb, new Random(seed, 'noise', link, outputStart));
    return output;
  }

  /** What has clipped since the last report, at most once a second for each link. */
  events(now: Moment, last: boolean): RunEvent[] {
    return this.clipping.flatMap((clipping, i) => {
      const count = clipping.values;
      if (count === 0 || (now.elapsedS < clipping.nextReportS && !last)) return [];
      Object.assign(clipping, { values: 0, nextReportS: now.elapsedS + CLIPPING_REPORT_S });
      const link = this.plan.scenario.links[i].id;
      return [
        makeEvent('clipped', now, `${count} values clipped in the virtual converters`, { link, count }),
      ];
    });
  }

  release(link: number, beforeSample: number): Promise<void> {
    return this.inner.release(link, beforeSample);
  }

  close(): Promise<void> {
    return this.inner.close();
  }
}
