import { linesOf, type PerLine } from '../../core/calibration/corrections.ts';
import type { LinePlan, Reading, Spectrum } from '../../core/calibration/line-plan.ts';
import { type ScpiCommands, withHz } from '../../formats/scpi/commands.ts';
import { isNoError, parseNumber, parseTrace } from '../../formats/scpi/replies.ts';
import { quote } from '../../formats/text/wording.ts';
import type { PowerMeter } from './power-meter.ts';
import { type ScpiAddress, ScpiClient, ScpiSilence } from './scpi-client.ts';

const SPAN_HZ = 4e6;
/** 34 ppm at 5.9 GHz: far more than two free-running references differ by. */
const MAX_FREQUENCY_ERROR_HZ = 200e3;
const MAX_SHOWN_POINTS = 1001;

/** A spectrum analyser on the transmit port. */
export class ScpiMeter implements PowerMeter {
  name = 'SCPI analyser';
  readonly view = 'output';
  private readonly client: ScpiClient;
  /** Undefined while the instrument's settings are in doubt. */
  private centreHz: number | undefined;

  private constructor(
    address: ScpiAddress,
    private readonly commands: ScpiCommands,
  ) {
    this.client = new ScpiClient(address, commands.timeoutS);
  }

  static async open(address: ScpiAddress, commands: ScpiCommands): Promise<ScpiMeter> {
    const meter = new ScpiMeter(address, commands);
    meter.name = (await meter.client.query(commands.identify)).slice(0, 100);
    return meter;
  }

  async read(plan: LinePlan): Promise<Reading> {
    try {
      return await this.measure(plan);
    } catch (error) {
      this.centreHz = undefined;
      // An instrument answers a query that it does not know with silence, and queues the reason.
      if (error instanceof ScpiSilence) {
        const reason = await this.client.query(this.commands.nextError).catch(() => '0');
        if (!isNoError(reason)) error.message += `, and reports ${quote(reason)}`;
      }
      throw error;
    }
  }

  async close(): Promise<void> {
    this.client.close();
  }

  private async measure({ mode, centreHz, toneHz, linesHz }: LinePlan): Promise<Reading> {
    const { commands, client } = this;
    if (this.centreHz !== centreHz) {
      await this.check(...commands.setUp, withHz(commands.centre, centreHz), withHz(commands.span, SPAN_HZ));
      this.centreHz = centreHz;
    }
    await client.query(commands.sweep);
    const errorHz = (await this.number(commands.markerToPeak, commands.markerFrequency)) - toneHz;
    const found = Math.abs(errorHz) <= MAX_FREQUENCY_ERROR_HZ;
    const level = await this.number(commands.markerLevel);
    // The radio's own tone shows how far its reference is from the analyser's. A generator's does not.
    const shiftHz = found && mode === 'tone' ? errorHz : 0;
    const dbc: PerLine<number> = {};
    for (const [line, hz] of linesOf(linesHz)) {
      dbc[line] = (await this.number(withHz(commands.markerTo, hz + shiftHz), commands.markerLevel)) - level;
    }
    const spectrum = await this.spectrum(level, shiftHz);
    await this.check();
    const problem = found
      ? undefined
      : `no tone is seen at ${toneHz / 1e6} MHz; check the cables and the gains`;
    return { tone: { level, unit: 'dBm' }, dbc, spectrum, problem };
  }

  private async spectrum(toneDbm: number, shiftHz: number): Promise<Spectrum | undefined> {
    if (this.commands.trace === null) return undefined;
    const reply = await this.client.query(this.commands.trace);
    const trace = parseTrace(reply);
    if (!trace) throw new Error(this.client.says(`sent ${quote(reply)} instead of a trace`));
    const step = Math.ceil(trace.length / MAX_SHOWN_POINTS);
    const starts = Array.from({ length: Math.ceil(trace.length / step) }, (_, i) => i * step);
    return {
      offsetsHz: starts.map((i) => SPAN_HZ * (i / (trace.length - 1) - 0.5) - shiftHz),
      levelsDbc: starts.map((i) => Math.max(...trace.slice(i, i + step)) - toneDbm),
    };
  }

  private async number(...commands: string[]): Promise<number> {
    const reply = await this.client.query(...commands);
    const value = parseNumber(reply);
    if (value !== undefined) return value;
    throw new Error(
      this.client.says(`answered ${quote(commands[commands.length - 1])} with ${quote(reply)}`),
    );
  }

  private async check(...commands: string[]): Promise<void> {
    const reply = await this.client.query(...commands, this.commands.nextError);
    if (!isNoError(reply)) throw new Error(this.client.says(`reports ${quote(reply)}`));
  }
}
