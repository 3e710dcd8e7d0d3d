import { rm, symlink } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { MODEM_FORMATS, type SenderTotals, type SpokenFormat } from '../../api/modems.ts';
import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import { InputError } from '../../core/input-error.ts';
import { textCell } from '../../formats/text/csv.ts';
import { errorCode, explainFileError } from '../files/file-error.ts';
import { homeFolder } from '../files/home.ts';
import { loadScenario } from '../files/scenarios.ts';
import { resolveModem } from '../modems/address.ts';
import { listenTo } from '../modems/listen.ts';
import { logFacts } from '../modems/log-facts.ts';
import { readLog } from '../modems/read-log.ts';
import { perform } from '../modems/software/perform.ts';
import { openTerminal } from '../modems/software/terminal.ts';
import { interruption } from './interrupt.ts';
import { type MappingFlags, mappingOf, type ModemFlags, settingsOf } from './modem-flags.ts';
import { dbm, percent, printResult, Progress, table } from './output.ts';

const REFRESH_MS = 100;
/** For the reader to take the last frames before the terminal goes. */
const LINGER_MS = 500;

function senderTable(senders: readonly SenderTotals[]): string {
  const rows = senders.map(({ sender, receiver, frames, lost, per, perInterval, meanRssiDbm, maxGapS }) => [
    ...[
      [sender || '–', receiver].filter(Boolean).join(' → '),
      String(frames),
      String(lost ?? 'unknown'),
      percent(per),
    ],
    ...[
      perInterval?.map(percent).join(' to ') ?? '–',
      dbm(meanRssiDbm),
      maxGapS === null ? '–' : `${maxGapS.toFixed(3)} s`,
    ],
  ]);
  return table([['Sender', 'Frames', 'Lost', 'PER', '95 % interval', 'Mean RSSI', 'Longest gap'], ...rows]);
}

export async function listen(
  text: string,
  flags: ModemFlags & { duration?: number },
  command: Command,
): Promise<void> {
  const setup = await resolveModem(text, homeFolder(flags.home), settingsOf(flags));
  const progress = new Progress();
  const interrupted = interruption();
  const { modem, close } = await listenTo(setup, {
    outage: (cause) => progress.say(`outage: ${cause}`),
    back: () => progress.say('the modem is heard again'),
  });
  const endMs = performance.now() + 1000 * (flags.duration ?? Infinity);
  const told = new Set<string>();
  progress.say('Listening. Ctrl-C ends it.');
  if (!(await modem.command('start'))) progress.warn(['the start commands could not be sent']);
  while (!interrupted.aborted && performance.now() < endMs) {
    await sleep(REFRESH_MS);
    const { hints, senders, state, bytes, simulated } = modem.status;
    progress.warn(hints.filter((hint) => !told.has(hint) && told.add(hint)));
    const per = senders[0]?.lossUnknown ? 'unknown' : percent(senders[0]?.window?.per);
    progress.update(
      () =>
        `${simulated ? 'simulated, ' : ''}${state}  ${bytes} bytes  ${senders[0]?.frames ?? 0} frames  PER ${per}`,
    );
  }
  const { state, cause } = modem.status;
  await close();
  progress.clear();
  const status = { ...modem.status, state, cause };
  const format = status.format ? MODEM_FORMATS[status.format] : 'No format recognised';
  const heading = `${format}${status.simulated ? ' (simulated)' : ''}: ${status.bytes} bytes, ${status.outages} outages`;
  printResult(command, status, () => `${heading}\n${senderTable(status.senders)}`);
}

function csvLine({ timeS, sender, seq, outcome, rssiDbm, noiseDbm, rateMbps, position }: ModemFrame): string {
  const cell = (value: number | undefined): string => (Number.isFinite(value) ? String(value) : '');
  const values = [rssiDbm, noiseDbm, rateMbps, position?.latDeg, position?.lonDeg].map(cell);
  return [
    Number.isFinite(timeS) ? timeS.toFixed(6) : '',
    textCell(sender),
    cell(seq),
    outcome,
    ...values,
  ].join(',');
}

export async function read(
  file: string,
  flags: MappingFlags & { frames?: boolean },
  command: Command,
): Promise<void> {
  const log = await readLog(file, { format: flags.format, mapping: mappingOf(flags) });
  const facts = logFacts(log);
  new Progress().warn(facts.warnings);
  if (!flags.frames)
    return printResult(
      command,
      facts,
      () => `${MODEM_FORMATS[log.format]}\n${senderTable(log.senders.map(({ totals }) => totals))}`,
    );
  const header = 'time_s,sender,seq,outcome,rssi_dbm,noise_dbm,rate_mbps,lat_deg,lon_deg';
  printResult(command, { ...facts, records: log.frames }, () =>
    [header, ...log.frames.map(csvLine)].join('\n'),
  );
}

interface EmulateFlags {
  format: SpokenFormat;
  link?: string;
  duration?: number;
  once?: boolean;
  seed?: number;
}

export async function emulate(scenario: string, flags: EmulateFlags, command: Command): Promise<void> {
  const { format, link, duration: durationS, once, seed } = flags;
  const loaded = await loadScenario(scenario);
  const interrupted = interruption();
  const terminal = await openTerminal();
  let made: string | undefined;
  try {
    if (link) {
      await symlink(terminal.path, link).catch((error: unknown) => {
        throw errorCode(error) === 'EEXIST'
          ? new InputError('this name is taken', { file: link })
          : explainFileError(error, link);
      });
      made = link;
    }
    const port = link ?? terminal.path;
    new Progress().say(`A simulated modem speaks ${format} on ${port}`);
    const counts = await perform(loaded, { format, seed, durationS, loops: !once }, terminal, interrupted);
    await sleep(LINGER_MS);
    printResult(
      command,
      { port, simulated: true, ...counts },
      () => `${counts.framesReceived} of ${counts.framesSent} simulated frames were received`,
    );
  } finally {
    if (made) await rm(made, { force: true });
    await terminal.close();
  }
}
