import { powerToDb } from '../math/units.ts';
import { Detector } from './detector.ts';
import { EqualisedSymbols, type Equaliser, PreambleEqualiser } from './equaliser.ts';
import { hasValidFcs } from './fcs.ts';
import { FieldDecoder } from './field-decoder.ts';
import { readDataField, readSignalField, SIGNAL_BITS, SIGNAL_RATE } from './fields.ts';
import { FFT_SIZE, GUARD_SAMPLES, SHORT_PERIOD_SAMPLES, TRAINING_SAMPLES, USED_SUBCARRIERS } from './ofdm.ts';
import { airtimeSamples, dataFieldBits, dataSymbols, rateOf, type RateMbps } from './rates.ts';
import { ReceivedGrid } from './received-grid.ts';
import { energy } from './samples.ts';
import { type Synchronisation, Synchroniser } from './synchroniser.ts';

export interface ReceivedFrame {
  /** Where the preamble starts in the buffer, on the strongest path, to the nearest 100 ns. */
  startSample: number;
  /** The mean power in the channel over the frame's airtime, noise included. */
  rssiDbm: number;
  /** From the long training field, against the noise in 10 MHz. */
  snrDb: number;
  rateMbps: RateMbps;
  fcsOk: boolean;
  psdu: Uint8Array;
}

/** Finds and decodes frames in samples at 10 MS/s. */
export class PhyReceiver {
  private readonly detector = new Detector();
  private readonly synchroniser = new Synchroniser();
  private readonly grid = new ReceivedGrid();
  private readonly equalised = new EqualisedSymbols();
  private readonly decoder = new FieldDecoder();

  constructor(private readonly equaliser: Equaliser = new PreambleEqualiser()) {}

  /** Every frame whose SIGNAL field is valid, in order of arrival. */
  receive(samples: Float32Array): ReceivedFrame[] {
    const frames: ReceivedFrame[] = [];
    for (let from = 0; ;) {
      const detection = this.detector.find(samples, from);
      if (!detection) return frames;
      from = detection.start + 2 * SHORT_PERIOD_SAMPLES;
      const sync = this.synchroniser.synchronise(samples, detection);
      const frame = sync && this.decode(samples, sync);
      if (!frame) continue;
      frames.push(frame);
      // A damaged frame's length cannot be trusted, and a stronger frame may have started within it.
      const ownSamples = frame.fcsOk
        ? airtimeSamples(rateOf(frame.rateMbps), frame.psdu.length) - GUARD_SAMPLES
        : TRAINING_SAMPLES;
      from = frame.startSample + ownSamples;
    }
  }

  private decode(samples: Float32Array, sync: Synchronisation): ReceivedFrame | undefined {
    const { grid, equaliser, equalised, decoder } = this;
    grid.readTraining(samples, sync);
    grid.readSymbols(samples, sync, 1);
    equaliser.equalise(grid, equalised);
    const header = readSignalField(decoder.decode(equalised, 0, SIGNAL_RATE, SIGNAL_BITS));
    if (!header) return undefined;

    const { rate, psduBytes } = header;
    grid.readSymbols(samples, sync, dataSymbols(rate, psduBytes));
    equaliser.equalise(grid, equalised, header);
    const psdu = readDataField(decoder.decode(equalised, 1, rate, dataFieldBits(psduBytes)), psduBytes);

    const first = Math.max(0, sync.start);
    const end = Math.min(samples.length / 2, sync.start + airtimeSamples(rate, psduBytes));
    return {
      startSample: sync.start,
      rssiDbm: powerToDb(energy(samples, first, end) / (end - first)),
      snrDb: powerToDb((grid.signalPower * USED_SUBCARRIERS) / (grid.noisePower * FFT_SIZE)),
      rateMbps: rate.mbps,
      fcsOk: hasValidFcs(psdu),
      psdu,
    };
  }
}
