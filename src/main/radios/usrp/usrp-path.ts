import { type EventType, makeEvent } from '../../../api/run.ts';
import type { CoefficientFrame } from '../../../core/basis/frame.ts';
import { dbToAmplitude } from '../../../core/math/units.ts';
import type { Samples } from '../../../core/signal/reference-convolver.ts';
import { roundTo } from '../../../formats/text/number.ts';
import type { Report } from '../../engine/messages.ts';
import { ContinuousLink } from '../continuous-link.ts';
import type { Endpoint } from '../endpoint.ts';
import type { SignalContext, SignalPath } from '../signal-path.ts';
import type { Playout } from '../virtual/playout.ts';
import type { VirtualRadio } from '../virtual/virtual-radio.ts';
import { BlockSocket } from './block-socket.ts';
import { GainWatch } from './gain-watch.ts';

const MAX_QUEUED_S = 2;
/** A shorter overflow is only counted, so that a host which keeps stalling does not flood the record. */
const LEAST_MUTE_S = 0.01;

export interface UsrpSignal {
  kind: 'uhd';
  /** Whether the FPGA convolves, and the socket carries frames. */
  fpga: boolean;
  socket: string;
  blockSamples: number;
  digitalGainDb: number;
  mostLossDb: number;
}

/** Convolves what a USRP receives. The converter's sample count is the radio's clock. */
export class UsrpPath implements SignalPath {
  readonly endpoint: Endpoint;
  private readonly link: ContinuousLink;
  private readonly socket: BlockSocket;
  private readonly gains: GainWatch;
  private readonly regionSamples: number;
  private readonly amplitude: number;
  private readonly output: Samples = { start: 0, pairs: new Float32Array(0) };
  /** The run's sample is the converter's plus this, from the region at which the clock last started. */
  private offsetSamples = 0;
  private fromRegion = -1;
  private nextSample = 0;
  /** The scenario's clock less the run's, which a seek changes. */
  private sceneOffsetS: number;

  private constructor(
    radio: VirtualRadio,
    setup: UsrpSignal,
    private readonly context: SignalContext,
  ) {
    const { plan, session } = context;
    const [design] = plan.designs;
    // The samples go to a converter, so no replay depends on their last bit.
    const link = new ContinuousLink(radio, { link: 0, session }, design, setup.blockSamples, 'fastest');
    this.link = link;
    this.endpoint = radio.endpoint;
    this.sceneOffsetS = plan.scenario.startS;
    this.regionSamples = design.regionSamples;
    this.amplitude = dbToAmplitude(setup.digitalGainDb);
    this.gains = new GainWatch(link.basis, design, setup.mostLossDb);
    link.onFrame = (frame) => this.prepare(frame);
    this.socket = new BlockSocket(setup.socket, setup.blockSamples, MAX_QUEUED_S * design.sampleRateHz, {
      inputBytes: (from, to) => link.inputBytes(from, to),
      answer: (firstSample, pairs) => this.answer(firstSample, pairs),
    });
    radio.once('setup', () => link.playout?.driveTo(0));
    const startWithClock = (): void => {
      if (!link.playout?.clock.epoch) return;
      radio.off('progress', startWithClock);
      this.socket.start();
    };
    radio.on('progress', startWithClock);
  }

  static async open(radio: VirtualRadio, setup: UsrpSignal, context: SignalContext): Promise<UsrpPath> {
    const path = new UsrpPath(radio, setup, context);
    await path.socket.connected();
    return path;
  }

  played(_link: number, beforeSample: number): Promise<void> {
    return this.link.whenDone(beforeSample);
  }

  annotate(report: Report): void {
    this.gains.annotate(report);
    if (report.health) this.sceneOffsetS = report.health.timeS - report.health.elapsedS;
  }

  /** The samples that an overflow has lost leave the output silent. */
  private skipTo(firstSample: number): void {
    this.link.forgetHistory();
    const { scenario, designs } = this.context.plan;
    const [fromS, toS] = [this.nextSample, firstSample].map(
      (sample) => (sample + this.offsetSamples) / designs[0].sampleRateHz,
    );
    if (this.fromRegion < 0 || toS - fromS < LEAST_MUTE_S) return;
    const tell = (type: EventType, atS: number, message: string): void => {
      const moment = { elapsedS: roundTo(atS, 6), timeS: roundTo(atS + this.sceneOffsetS, 6) };
      this.context.tell(makeEvent(type, moment, message, { link: scenario.links[0].id }));
    };
    tell('muted', fromS, 'the USRP has lost samples, and passes no signal');
    tell('unmuted', toS, 'the USRP passes the signal again');
  }

  private answer(firstSample: number, pairs: Float32Array): void {
    const { link, output, regionSamples } = this;
    const { playout } = link;
    if (!playout) return void pairs.fill(0);
    if (firstSample !== this.nextSample) this.skipTo(firstSample);
    this.nextSample = firstSample + pairs.length / 2;
    if (playout.clock.fromRegion !== this.fromRegion) {
      this.fromRegion = playout.clock.fromRegion;
      this.offsetSamples = this.fromRegion * regionSamples - firstSample;
    }
    const end = this.nextSample + this.offsetSamples;
    output.start = firstSample + this.offsetSamples;
    output.pairs = pairs;
    this.playUntil(playout, Math.ceil(end / regionSamples));
    link.convolve(output);
    link.markDone(Math.min(end, playout.playedRegions * regionSamples));
  }

  /** In several steps after an overflow that was longer than the buffer. */
  private playUntil(playout: Playout, regions: number): void {
    for (let before = -1; playout.playedRegions > before;) {
      before = playout.playedRegions;
      this.link.release(this.output.start);
      playout.driveTo(regions);
    }
  }

  /** The digital gain goes into the frame, which is far shorter than its region. */
  private prepare(frame: CoefficientFrame): void {
    this.gains.note(frame);
    const { coefficients } = frame;
    for (let i = 0; i < coefficients.length; i++) coefficients[i] *= this.amplitude;
  }
}
