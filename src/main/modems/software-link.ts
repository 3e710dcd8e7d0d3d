import { IterativeEqualiser } from '../../core/dot11p/iterative-equaliser.ts';
import {
  ModemReceiver,
  ModemTransmitter,
  type ReceivedFrame,
  testFrameSequence,
} from '../../core/dot11p/modem.ts';
import { Random } from '../../core/math/random.ts';
import type { Scenario } from '../../core/scenario/schema.ts';
import { addThermalNoise } from '../../core/signal/noise.ts';
import type { SamplePort } from '../radios/sample-port.ts';

/** On the radio's sample clock. */
export interface FrameTiming {
  startSample: number;
  listenStart: number;
  listenSamples: number;
}

/** A pair of software modems, cabled to one link of a radio. */
export class SoftwareLink {
  private readonly transmitter: ModemTransmitter;
  private readonly receiver: ModemReceiver;

  constructor(
    private readonly scenario: Pick<Scenario, 'seed' | 'radio' | 'links'>,
    private readonly link: number,
    private readonly sampleRateHz: number,
    private readonly port: SamplePort,
  ) {
    const { seed, links } = scenario;
    this.transmitter = new ModemTransmitter({ ...links[link].modem, sampleRateHz, seed, link });
    const equaliser = links[link].modem.receiver === 'iterative' ? new IterativeEqualiser() : undefined;
    this.receiver = new ModemReceiver(sampleRateHz, equaliser);
  }

  /** Passes a frame from one modem straight to the other. Neither keeps anything of it. */
  rehearse(seq: number): void {
    const samples = this.transmitter.transmit(seq);
    addThermalNoise(samples, this.sampleRateHz, 0, new Random('rehearsal', seq));
    this.receiver.receive(samples);
  }

  /** Sends a frame through the radio. Undefined unless it arrives with its FCS right. */
  async send(seq: number, timing: FrameTiming): Promise<ReceivedFrame | undefined> {
    const { seed, radio } = this.scenario;
    const number = seq % 2 ** 32;
    const samples = await this.port.exchange({
      link: this.link,
      input: { start: timing.startSample, pairs: this.transmitter.transmit(number) },
      outputStart: timing.listenStart,
      outputSamples: timing.listenSamples,
      noiseFigureDb: radio.noiseFigureDb,
      seed,
    });
    return this.receiver
      .receive(samples)
      .find(({ fcsOk, psdu }) => fcsOk && testFrameSequence(psdu) === number);
  }
}
