import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { radioSetupSchema, type UsrpSettings } from '../../../api/devices.ts';
import type { Moment, RunEvent } from '../../../api/run.ts';
import { InputError } from '../../../core/input-error.ts';
import { LinkBudget } from '../../../core/link-budget/budget.ts';
import type { BridgeStatus, Tuned } from '../../../formats/bridge/messages.ts';
import { countOf } from '../../../formats/text/wording.ts';
import { type AppliedCalibration, calibrationFor } from '../../calibrating/profiles.ts';
import { budgetView } from '../../devices/budget-view.ts';
import type { Report } from '../../engine/messages.ts';
import type { Plan } from '../../engine/plan.ts';
import { homeFolder } from '../../files/home.ts';
import { startFpga, wantsFpga } from '../../fpga/fpga-mode.ts';
import type { OpenRadio, RadioChoice } from '../open-radio.ts';
import { BridgeWatch } from './bridge-watch.ts';
import type { UsrpSignal } from './usrp-path.ts';
import { UsrpWatch } from './usrp-watch.ts';
import { PORT_ANTENNAS, Usrp } from './usrp.ts';

const CARRIER_TOLERANCE_HZ = 1000;
const MIN_BLOCKS_IN_LATENCY = 4;
/** About five seconds of them. */
const MAX_DRAIN_STATUSES = 100;

async function tuneFor(usrp: Usrp, settings: UsrpSettings, { designs: [design] }: Plan): Promise<Tuned> {
  const { carrierHz, sampleRateHz } = design;
  const ifHz = 1e6 * settings.ifMhz;
  const tuned = await usrp.tune({
    ...{ rateHz: sampleRateHz, rxHz: carrierHz, txHz: carrierHz, rxIfHz: ifHz, txIfHz: ifHz },
    ...{ rxGainDb: settings.rxGainDb, txGainDb: settings.txGainDb, ...PORT_ANTENNAS },
  });
  const other = [tuned.rxHz, tuned.txHz].find((hz) => Math.abs(hz - carrierHz) > CARRIER_TOLERANCE_HZ);
  if (other === undefined) return tuned;
  throw new InputError(`the USRP gets no nearer than ${other / 1e6} MHz`, { key: 'radio.carrierHz' });
}

function readBackWarnings(settings: UsrpSettings, tuned: Tuned): string[] {
  const pairs: [string, number, number, string][] = [
    ['a receive gain', settings.rxGainDb, tuned.rxGainDb, 'dB'],
    ['a transmit gain', settings.txGainDb, tuned.txGainDb, 'dB'],
    ['an IF', settings.ifMhz, (tuned.txLoHz - tuned.txHz) / 1e6, 'MHz'],
  ];
  return pairs
    .filter(([, asked, got]) => Math.abs(asked - got) > 0.1)
    .map(
      ([what, asked, got, unit]) =>
        `the USRP runs with ${what} of ${got.toFixed(1)} ${unit}, not ${asked} ${unit}`,
    );
}

/** A USRP for one run: tuned, corrected, and with its stream waiting for the air thread. */
export class UsrpRadio implements OpenRadio {
  readonly clockMode = 'free';
  readonly description: string;
  readonly simulated: boolean;
  readonly latencyS: number;
  readonly signal: UsrpSignal;
  readonly warnings: string[];
  readonly failure: Promise<never>;
  private readonly watch: UsrpWatch;
  private readonly bridgeWatch: BridgeWatch;
  private readonly latencySamples: number;
  private readonly about: Record<string, unknown>;

  private constructor(
    readonly name: string,
    private readonly usrp: Usrp,
    private readonly folder: string,
    private readonly calibration: AppliedCalibration,
    { settings, tuned, plan }: { settings: UsrpSettings; tuned: Tuned; plan: Plan },
  ) {
    const { sampleRateHz, regionSamples } = plan.designs[0];
    const { bridge, device, identity } = usrp;
    const bench = { ...settings, rxGainDb: tuned.rxGainDb, txGainDb: tuned.txGainDb };
    const { warnings, ...budget } = budgetView(bench);
    const fpga = wantsFpga(name.slice('uhd:'.length));
    const latencyMs = fpga ? 0 : settings.latencyMs;
    const latencySamples = (this.latencySamples = Math.round((latencyMs * sampleRateHz) / 1000));
    const blockSamples = Math.min(regionSamples, Math.floor(latencySamples / MIN_BLOCKS_IN_LATENCY));
    this.latencyS = latencySamples / sampleRateHz;
    this.simulated = identity.simulated;
    const how = fpga ? 'convolving on its FPGA' : `at a latency of ${latencyMs} ms`;
    this.description = `${identity.name}, serial ${identity.serial}, ${how}`;
    this.signal = { kind: 'uhd', fpga, socket: join(folder, 'samples'), blockSamples, ...budget };
    this.warnings = [...warnings, ...readBackWarnings(settings, tuned), ...calibration.warnings];
    this.bridgeWatch = new BridgeWatch(bridge);
    this.failure = this.bridgeWatch.failure;
    this.about = { device, uhd: bridge.uhdVersion, settings, tuned, fpga, latencySamples, budget };
    this.watch = new UsrpWatch(new LinkBudget(bench), plan.scenario.links[0].id);
    bridge.on('status', (status) => this.watch.noteStatus(status));
  }

  static async open(args: string, choice: RadioChoice, plan: Plan): Promise<UsrpRadio> {
    const { usrp: settings = radioSetupSchema.parse({}).usrp, home = homeFolder() } = choice;
    const usrp = await Usrp.open({ args, ...settings });
    let radio: UsrpRadio | undefined;
    try {
      const tuned = await tuneFor(usrp, settings, plan);
      const calibration = await calibrationFor(home, usrp.identity.serial, tuned);
      await usrp.correct(calibration.corrections);
      const folder = await mkdtemp(join(tmpdir(), 'fadebench-'));
      radio = new UsrpRadio(`uhd:${args}`, usrp, folder, calibration, { settings, tuned, plan });
      const { fpga, socket, blockSamples } = radio.signal;
      if (fpga) await startFpga(usrp.bridge, socket, plan.designs[0]);
      else await usrp.bridge.ask('stream', { socket, blockSamples, latencySamples: radio.latencySamples });
      return radio;
    } catch (error) {
      await (radio?.shutDown() ?? usrp.bridge.close());
      throw error;
    }
  }

  get facts(): Record<string, unknown> {
    const { counts, levels } = this.watch;
    return { usrp: { ...this.about, counts: { ...counts }, levels }, calibration: this.calibration };
  }

  get summary(): string[][] {
    const { overflows, underflows, unlocks, inputClipped, outputClipped, fadedRegions } = this.watch.counts;
    const faults = [
      countOf(overflows, 'overflow'),
      countOf(underflows, 'underflow'),
      countOf(unlocks, 'lost lock'),
    ];
    const clipped = countOf(inputClipped + outputClipped, 'sample');
    return [
      ['Faults', faults.join(', ')],
      ['Converters', `${clipped} clipped, ${countOf(fadedRegions, 'region')} below their resolution`],
    ];
  }

  annotate(report: Report): void {
    this.watch.annotate(report);
    if (report.health) report.events.unshift(...this.bridgeWatch.takeEvents(report.health));
  }

  async drain(): Promise<void> {
    let untilSample: number | undefined;
    for (let i = 0; i < MAX_DRAIN_STATUSES; i++) {
      const next = once(this.usrp.bridge, 'status') as Promise<[BridgeStatus]>;
      const [{ receivedSamples, transmittedSamples }] = await Promise.race([next, this.failure]);
      // The first status may have been on its way already.
      if (i > 0 && transmittedSamples >= (untilSample ??= receivedSamples)) return;
    }
  }

  async close(now: Moment): Promise<RunEvent[]> {
    await this.shutDown();
    return [...this.bridgeWatch.takeEvents(now), ...this.watch.takeEvents(now, 0)];
  }

  private async shutDown(): Promise<void> {
    this.bridgeWatch.close();
    await this.usrp.bridge.close();
    await rm(this.folder, { recursive: true, force: true }).catch(() => undefined);
  }
}
