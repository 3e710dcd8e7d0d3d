// Reads a record back from the disk, and holds every row against what the duration demands.
import { join } from 'node:path';
import { wilsonInterval } from '../../core/analysis/wilson.ts';
import { airtimeS } from '../../core/dot11p/rates.ts';
import { powerToDb, THERMAL_NOISE_DBM_PER_HZ } from '../../core/math/units.ts';
import type { FrameRow } from '../../formats/run/frame-row.ts';
import type { Plan } from '../engine/plan.ts';
import { RECORD_FILES } from '../runs/folder.ts';
import type { Manifest } from '../runs/manifest.ts';
import { readFrames } from '../runs/record-reader.ts';
import { type Check, judged, skipped, stretchAt, STRETCHES } from './check.ts';

/** Times are written in microseconds. */
const ROUNDING_S = 0.5e-6;
/** The receiver listens a little beyond a frame's end, and the run must last until then. */
const LISTENING_S = 50e-6;
/** So far above the noise, a frame is not lost for its level. */
const STRONG_DB = 30;
const MAX_LOSS_RISE = 0.05;

/** One link's rows. */
export class LinkAudit {
  private rows = 0;
  private firstFault: string | undefined;
  private worstTimeS = 0;
  private readonly strong = Array.from({ length: STRETCHES }, () => ({ sent: 0, lost: 0 }));

  constructor(
    private readonly plan: Plan,
    private readonly link: number,
  ) {}

  add({ seq, timeS, elapsedS, channelGainDb, received }: FrameRow): void {
    const { startS, durationS, links, radio } = this.plan.scenario;
    const { framesPerSecond, txPowerDbm } = links[this.link].modem;
    const dueS = this.rows / framesPerSecond;
    const offS = Math.max(Math.abs(timeS - (startS + dueS)), Math.abs(elapsedS - dueS));
    const allowedS =
      ROUNDING_S + 1 / this.plan.designs[0].sampleRateHz + 2 * Number.EPSILON * Math.abs(startS + dueS);
    if (seq !== this.rows) this.firstFault ??= `frame ${this.rows} has the number ${seq}`;
    if (!(offS <= allowedS))
      this.firstFault ??= `frame ${this.rows} is ${offS.toPrecision(3)} s off its time`;
    this.worstTimeS = Math.max(this.worstTimeS, offS);
    this.rows++;
    const noiseDbm = THERMAL_NOISE_DBM_PER_HZ + powerToDb(radio.bandwidthHz) + radio.noiseFigureDb;
    if (txPowerDbm + channelGainDb < noiseDbm + STRONG_DB) return;
    const stretch = this.strong[stretchAt(dueS / durationS)];
    stretch.sent++;
    if (!received) stretch.lost++;
  }

  /** `counted` holds what others have counted of the same frames, by their names. */
  rowsCheck(counted: Record<string, number | undefined>): Check {
    const { scenario, designs, regions } = this.plan;
    const { id, modem } = scenario.links[this.link];
    const { regionSamples, sampleRateHz, taps, maxCommonDelaySamples } = designs[this.link];
    const lastStartS = (regions * regionSamples) / sampleRateHz - airtimeS(modem.rateMbps, modem.frameBytes);
    // Whether the last frame ends in time depends on its delay.
    const [least, most] = [LISTENING_S + (taps + maxCommonDelaySamples) / sampleRateHz, 0].map((delayS) =>
      Math.max(0, Math.floor((lastStartS - delayS) * modem.framesPerSecond) + 1),
    );
    const { rows } = this;
    const other = Object.entries(counted).find(([, count]) => count !== rows);
    const fault =
      this.firstFault ??
      (rows < least || rows > most
        ? `the duration demands ${least}`
        : other && `${other[0]} has ${other[1]}`);
    const right = `numbered without a gap, and at most ${(1e6 * this.worstTimeS).toFixed(2)} µs off their time`;
    return judged(`Rows, link ${id}`, !fault, `${rows}, ${fault ? `but ${fault}` : right}`);
  }

  /** A sample count that wraps in the radio or a modem shows as lost frames. It needs a channel that stays alike. */
  receptionCheck(): Check {
    const name = `Reception, link ${this.plan.scenario.links[this.link].id}`;
    const [first, ...later] = this.strong.filter(({ sent }) => sent > 0);
    if (later.length === 0) return skipped(name, `too few frames are ${STRONG_DB} dB above the noise`);
    const allowed = wilsonInterval(first.lost, first.sent)[1] + MAX_LOSS_RISE;
    const last = later[later.length - 1];
    return judged(
      name,
      later.every(({ lost, sent }) => wilsonInterval(lost, sent)[0] <= allowed),
      `${first.lost} of ${first.sent} strong frames lost in the first tenth, ${last.lost} of ${last.sent} in the last, ` +
        `${later.reduce((sum, { lost }) => sum + lost, first.lost)} in all`,
    );
  }
}

export async function auditRows(plan: Plan, folder: string): Promise<LinkAudit[]> {
  const audits = new Map(plan.scenario.links.map(({ id }, link) => [id, new LinkAudit(plan, link)]));
  await readFrames(join(folder, RECORD_FILES.frames), (row) => audits.get(row.link)?.add(row));
  return [...audits.values()];
}

/** `received` is how many whole frames the radio has had on each link. */
export function regionsCheck(
  { scenario, designs }: Plan,
  summary: Manifest['summary'],
  received: number[],
): Check {
  const [{ regionSamples, sampleRateHz }] = designs;
  const demanded = Math.ceil(Math.round(scenario.durationS * sampleRateHz) / regionSamples);
  const samples = demanded * regionSamples;
  const { regions, emulatedS = NaN } = summary ?? {};
  const holds =
    [regions, ...received].every((count) => count === demanded) &&
    Math.abs(emulatedS - samples / sampleRateHz) <= 2 * ROUNDING_S;
  const found = holds
    ? `${demanded} sent and received on each link: ${samples} samples, ${(samples / 2 ** 32).toFixed(1)} times 2³²`
    : `the duration demands ${demanded}, but ${regions} were sent in ${emulatedS} s, and ${received.join(' and ')} received`;
  return judged('Regions', holds, found);
}
