import type { ModemFrame } from '../../core/analysis/reception/frame.ts';
import type { SenderTotals } from '../../core/analysis/reception/sender-account.ts';
import type { Facts } from '../importing/facts.ts';
import type { ReceiverLog } from './read-log.ts';

const MAX_LISTED_SENDERS = 100;

function meanOf(values: number[]): number | null {
  const known = values.filter(Number.isFinite);
  return known.length > 0 ? known.reduce((sum, value) => sum + value, 0) / known.length : null;
}

function extreme(values: number[], pick: (a: number, b: number) => number): number | null {
  const known = values.filter(Number.isFinite);
  return known.length > 0 ? known.reduce((a, b) => pick(a, b)) : null;
}

const identity = ({ timeS, sender, receiver, seq, rssiDbm, position }: ModemFrame): string =>
  [timeS, sender, receiver, seq, rssiDbm, position?.latDeg, position?.lonDeg].join();

/** What `inspect` says of a receiver log. */
export function logFacts({
  file,
  format,
  frames,
  senders,
  warnings,
}: ReceiverLog): { format: string } & Facts {
  const received = frames.filter(({ outcome }) => outcome === 'received');
  const totals = senders.map((sender) => sender.totals);
  const sum = (of: (each: SenderTotals) => number, among = totals): number =>
    among.reduce((total, each) => total + of(each), 0);
  const known = totals.filter(({ lost }) => lost !== null);
  const lost = known.length > 0 ? sum((each) => each.lost ?? 0, known) : null;
  const sent = sum((each) => each.sent, known);
  const antennas = received.reduce((most, { antennasDbm }) => Math.max(most, antennasDbm?.length ?? 0), 0);
  const meanRssiDbm = meanOf(received.map(({ rssiDbm }) => rssiDbm));
  const times = frames.map(({ timeS }) => timeS);
  const withoutLevel = received.filter(({ rssiDbm }) => Number.isNaN(rssiDbm)).length;

  const notes: string[] = [];
  if (known.length > 0 && known.length < totals.length)
    notes.push(`loss is known for only ${known.length} of ${totals.length} senders`);
  if (meanRssiDbm !== null && withoutLevel > 0)
    notes.push(
      `frames without a level between -127 and 0 dBm are left out of the mean (${withoutLevel} in all)`,
    );
  if (totals.length > MAX_LISTED_SENDERS)
    notes.push(`only the first ${MAX_LISTED_SENDERS} senders are listed`);
  return {
    format,
    records: frames.length,
    distinctRecords: new Set(frames.map(identity)).size,
    frames: received.length,
    lost,
    ...(lost === null && { lossUnknown: totals[0]?.lossUnknown ?? 'there are no frames' }),
    per: lost !== null && sent > 0 ? lost / sent : null,
    meanRssiDbm,
    ...(antennas > 0 && {
      antennaMeansDbm: Array.from({ length: antennas }, (_, i) =>
        meanOf(received.map(({ antennasDbm }) => antennasDbm?.[i] ?? NaN)),
      ),
    }),
    duplicates: sum((each) => each.duplicates),
    failedChecksums: frames.filter(({ outcome }) => outcome === 'corrupt').length,
    silentRecords: sum((each) => each.silentRecords),
    startS: extreme(times, Math.min),
    endS: extreme(times, Math.max),
    positions: frames.filter(({ position, pointM }) => position ?? pointM).length,
    maxDistanceM: extreme(
      frames.map(({ distanceM }) => distanceM),
      Math.max,
    ),
    simulated: frames.some(({ simulated }) => simulated),
    senders: totals.slice(0, MAX_LISTED_SENDERS),
    warnings: [...warnings, ...notes.map((note) => `${file}: ${note}`)],
  };
}
