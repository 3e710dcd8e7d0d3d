import type { CalibrationTarget, Source } from '../../calibrating/target.ts';
import type { CommandValues, Tuned } from '../../../formats/bridge/messages.ts';
import { PORT_ANTENNAS, type TuneRequest, Usrp, type UsrpChoice } from './usrp.ts';

const INTERNAL_ANTENNAS = { rxAntenna: 'CAL', txAntenna: 'CAL' };
const FEED_THROUGH = { blockS: 256e-6, latencyS: 0.02 };
/** Until the first tune. Every daughterboard that can calibrate itself reaches it. */
const FIRST_HZ = 2e9;

function commandOf(source: Source, rateHz: number): [string, CommandValues] {
  if (source.kind === 'off') return ['quiet', {}];
  if (source.kind === 'tone') return ['tone', { offsetHz: source.offsetHz, amplitude: source.amplitude }];
  const blockSamples = Math.ceil(FEED_THROUGH.blockS * rateHz);
  return ['stream', { blockSamples, latencySamples: Math.ceil(FEED_THROUGH.latencyS * rateHz) }];
}

/** A USRP for calibration. It opens quiet, on its internal route and with the least gain. */
export async function openUsrpTarget(choice: UsrpChoice, sampleRateHz = 20e6): Promise<CalibrationTarget> {
  const usrp = await Usrp.open(choice);
  const { bridge } = usrp;
  let source: Source = { kind: 'off' };
  let request: TuneRequest = {
    ...{ rateHz: sampleRateHz, rxHz: FIRST_HZ, txHz: FIRST_HZ, rxIfHz: 0, txIfHz: 0 },
    ...{ rxGainDb: 0, txGainDb: 0, ...INTERNAL_ANTENNAS },
  };
  let corrections = {};
  const retune = async (changes: Partial<TuneRequest>): Promise<Tuned> => {
    const tuned = await usrp.tune({ ...request, ...changes });
    request = { ...request, ...changes };
    await usrp.correct(corrections);
    return tuned;
  };
  const transmit = async (next: Source): Promise<void> => {
    await bridge.ask(...commandOf(next, sampleRateHz));
    source = next;
  };
  await retune({}).catch(async (error: unknown) => {
    await bridge.close();
    throw error;
  });
  return {
    identity: usrp.identity,
    sampleRateHz,
    transmit,
    async tune(tuning, route) {
      const antennas = route === 'internal' ? INTERNAL_ANTENNAS : PORT_ANTENNAS;
      const { txLoHz, rxLoHz } = await retune({ txHz: tuning.txLoHz, rxHz: tuning.rxLoHz, ...antennas });
      return { txLoHz, rxLoHz };
    },
    async setGains(gains) {
      const { txGainDb, rxGainDb } = await retune({ txGainDb: gains.txGainDb, rxGainDb: gains.rxGainDb });
      return { txGainDb, rxGainDb };
    },
    async setCorrections(values) {
      await usrp.correct(values);
      corrections = values;
    },
    /** The feed-through needs the receiver, so it rests meanwhile. */
    async capture(samples) {
      const resting = source.kind === 'feed-through';
      if (resting) await bridge.ask('quiet');
      const { hex } = await bridge.ask('capture', { samples });
      if (resting) await transmit(source);
      return new Float32Array(Uint8Array.from(Buffer.from(String(hex), 'hex')).buffer);
    },
    close: () => bridge.close(),
  };
}
