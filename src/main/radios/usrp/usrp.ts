import { type Correction, linesOf, type PerLine } from '../../../core/calibration/corrections.ts';
import { InputError } from '../../../core/input-error.ts';
import {
  type BridgeDevice,
  deviceSchema,
  type Tuned,
  tunedSchema,
} from '../../../formats/bridge/messages.ts';
import { quote } from '../../../formats/text/wording.ts';
import type { RadioIdentity } from '../../calibrating/target.ts';
import { Bridge } from './bridge.ts';

export interface UsrpChoice {
  /** UHD's device arguments. */
  args: string;
  rxChannel: number;
  txChannel: number;
}

/** Each LO lies its IF above the frequency. */
export type TuneRequest = Record<`${'rx' | 'tx'}${'Hz' | 'IfHz' | 'GainDb'}` | 'rateHz', number> &
  Record<'rxAntenna' | 'txAntenna', string>;

/** In full duplex a UBX receives on RX2. */
export const PORT_ANTENNAS = { rxAntenna: 'RX2', txAntenna: 'TX/RX' };

const megahertz = (hz: number): number => Number((hz / 1e6).toPrecision(9));

function openingFailure(args: string, error: Error): Error {
  const absent = 'check its power, cable and address, or run "fadebench doctor" with the same --radio';
  const message = error.message.includes('No devices found')
    ? `UHD finds no device ${quote(args.trim())}; ${absent}`
    : `the USRP cannot be opened: ${error.message}`;
  return new Error(message, { cause: error });
}

/** An open USRP behind its bridge. */
export class Usrp {
  private constructor(
    readonly bridge: Bridge,
    readonly device: BridgeDevice,
  ) {}

  static async open({ args, rxChannel, txChannel }: UsrpChoice): Promise<Usrp> {
    const bridge = await Bridge.start();
    try {
      return new Usrp(bridge, deviceSchema.parse(await bridge.ask('open', { args, rxChannel, txChannel })));
    } catch (error) {
      await bridge.close();
      throw openingFailure(args, error as Error);
    }
  }

  get identity(): RadioIdentity {
    const { product, serial, txBoard, txSerial } = this.device;
    const simulated = product.includes('simulated');
    return { serial: txSerial || serial, name: `${product} with ${txBoard}`, simulated };
  }

  /** Resolves with what is read back. Another rate than the one asked for would scale every delay and shift. */
  async tune(request: TuneRequest): Promise<Tuned> {
    const tuned = tunedSchema.parse(await this.bridge.ask('tune', request));
    const other = [tuned.rxRateHz, tuned.txRateHz].find((hz) => Math.abs(hz / request.rateHz - 1) > 1e-9);
    if (other !== undefined) {
      const rates = `gives ${megahertz(other)} MS/s for ${megahertz(request.rateHz)} MS/s`;
      const cause = `the USRP ${rates}; the rate must divide its clock of ${megahertz(tuned.masterClockHz)} MHz`;
      throw new InputError(`${cause}, which the device argument master_clock_rate sets`, {
        key: 'radio.sampleRateHz',
      });
    }
    if (!tuned.locked) throw new Error(`the USRP's LO does not lock at ${megahertz(tuned.txLoHz)} MHz`);
    return tuned;
  }

  /** After every tune, at which UHD puts its own tables back. */
  async correct(corrections: PerLine<Correction>): Promise<void> {
    const values = linesOf(corrections).flatMap(([line, { re, im }]) => [
      [`${line}Re`, re],
      [`${line}Im`, im],
    ]);
    await this.bridge.ask('correct', Object.fromEntries(values));
  }
}
