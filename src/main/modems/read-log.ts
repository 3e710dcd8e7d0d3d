import { wrapped } from '../../core/analysis/reception/counter.ts';
import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import type { Gap } from '../../core/analysis/reception/ledger.ts';
import { SenderAccount, type SenderTotals } from '../../core/analysis/reception/sender-account.ts';
import { InputError } from '../../core/input-error.ts';
import { type DecodedLog, decodeLog, type LogOptions } from '../../formats/modems/log.ts';
import { refuseForeignBinary } from '../../formats/recognise.ts';
import { readUserFile } from '../files/read.ts';

export const MAX_LOG_BYTES = 256 * 2 ** 20;
const MAX_SENDERS = 20_000;
const MAX_SENT_FRAMES = 5_000_000;

/** One sender at one receiver. */
export interface LogSender {
  totals: SenderTotals;
  /** Its records without duplicates, and the gaps in its numbers. Numbered ones are in the order of sending. */
  history: (ModemFrame | Gap)[];
}

export interface ReceiverLog extends DecodedLog {
  file: string;
  /** The one with the most records first. */
  senders: LogSender[];
}

export interface SentFrame {
  /** For a frame that only a gap in the numbers shows, interpolated between its neighbours. */
  timeS: number;
  seq: number;
  received: boolean;
  /** The log's record, if it has one. A row that says "nothing received" has one, with its position. */
  frame?: ModemFrame;
}

export function accountLog(log: DecodedLog, file: string): ReceiverLog {
  const books = new Map<string, { account: SenderAccount; history: LogSender['history'] }>();
  for (const frame of log.frames) {
    if (frame.outcome === 'corrupt') continue;
    const key = `${frame.sender}\n${frame.receiver}`.normalize('NFKC').toLowerCase().replace(/\.$/gm, '');
    let book = books.get(key);
    if (!book) {
      if (books.size >= MAX_SENDERS)
        throw new InputError(`there are more than ${MAX_SENDERS} senders`, { file });
      const history: LogSender['history'] = [];
      const keep = (item: ModemFrame | Gap): void => void history.push(item);
      book = {
        history,
        account: new SenderAccount(frame.sender, frame.receiver, {}, { arrived: keep, missed: keep }),
      };
      books.set(key, book);
    }
    book.account.add(frame, frame.timeS);
  }
  const senders = [...books.values()].map(({ account, history }) => {
    account.finish();
    return { totals: account.totals, history };
  });
  const records = ({ totals }: LogSender): number => totals.frames + totals.silentRecords;
  return { ...log, file, senders: senders.sort((a, b) => records(b) - records(a)) };
}

/** Reads any receiver log, known by its content. */
export async function readLog(file: string, options: LogOptions = {}): Promise<ReceiverLog> {
  const bytes = await readUserFile(file, MAX_LOG_BYTES);
  refuseForeignBinary(bytes, file);
  const log = decodeLog(bytes, file, options);
  if (log) return accountLog(log, file);
  const advice = options.mapping
    ? 'no line fits the mapping'
    : 'for text, name its columns or give a pattern';
  throw new InputError(`no received frames were found; ${advice}`, { file });
}

/** Every frame that a sender is known to have sent, lost ones included. See `totals.lossUnknown` first. */
export function sentFrames({ history, totals }: LogSender, file: string): SentFrame[] {
  if ((totals.lost ?? 0) > MAX_SENT_FRAMES)
    throw new InputError(`the numbers show more than ${MAX_SENT_FRAMES} lost frames`, { file });
  const sent = history.flatMap((item): SentFrame[] =>
    'outcome' in item
      ? [{ timeS: item.timeS, seq: item.seq, received: item.outcome === 'received', frame: item }]
      : Array.from({ length: item.count }, (_, i) => ({
          timeS: item.firstTimeS + i * item.stepS,
          seq: wrapped(item.firstSeq + i, item.seqModulus),
          received: false,
        })),
  );
  return sent.every(({ timeS }) => Number.isFinite(timeS)) ? sent.sort((a, b) => a.timeS - b.timeS) : sent;
}
