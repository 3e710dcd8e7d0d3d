import type { SpokenFormat } from '../../../api/modems.ts';
import { writeTestFrame } from '../../../core/dot11p/test-frame.ts';
import { Random } from '../../../core/math/random.ts';
import { captureHeader, captureRecord } from '../../../formats/modems/capture/write.ts';
import { macAt } from '../../../formats/modems/dot11.ts';
import { writeIts6 } from '../../../formats/modems/esp32.ts';
import type { FrameRow } from '../../../formats/run/frame-row.ts';
import { roundTo } from '../../../formats/text/number.ts';
import type { Plan } from '../../engine/plan.ts';
import { joinBytes } from '../../../formats/bytes.ts';

const SENDER_AT = 10;

/** Says what a link's software modem received, as a real modem would. */
export class Speaker {
  private readonly filler: Random;
  private readonly psdu: Uint8Array;

  constructor(
    private readonly format: SpokenFormat,
    private readonly scenario: Plan['scenario'],
    private readonly link: number,
  ) {
    this.filler = new Random(scenario.seed, 'spoken-payload', link);
    this.psdu = new Uint8Array(scenario.links[link].modem.frameBytes);
  }

  get header(): Uint8Array {
    return this.format === 'pcap' ? captureHeader() : new Uint8Array();
  }

  /** Time stamps are the run's elapsed time, plus `epochS`. */
  speak(rows: readonly FrameRow[], epochS = 0): Uint8Array {
    const { id } = this.scenario.links[this.link];
    const heard = rows.filter(({ link, received }) => received && link === id);
    return joinBytes(heard.map((row) => this.record(row, epochS + row.elapsedS)));
  }

  private record({ seq, rssiDbm, snrDb }: FrameRow, timeS: number): Uint8Array {
    const { psdu, scenario, link } = this;
    writeTestFrame(psdu, link, seq % 2 ** 32, this.filler);
    if (this.format === 'esp32') return writeIts6(timeS, rssiDbm, psdu);
    const { rateMbps } = scenario.links[link].modem;
    if (this.format === 'pcap')
      return captureRecord({ timeS, rssiDbm, rateMbps, psdu, carrierHz: scenario.radio.carrierHz });
    const levels = { rssi: roundTo(rssiDbm, 2), snr: roundTo(snrDb, 1) };
    const line = {
      version: 1,
      time: roundTo(timeS, 6),
      sender: macAt(psdu, SENDER_AT),
      seq,
      ...levels,
      simulated: true,
    };
    return new TextEncoder().encode(`${JSON.stringify(line)}\r\n`);
  }
}
