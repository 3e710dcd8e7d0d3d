// A receiver's log and its positions, as frames in a scenario's scene.
import { basename } from 'node:path';
import type { DriveOptions } from '../../api/compare.ts';
import type { DriveFrame } from '../../core/analysis/compare/drive.ts';
import type { GeoPosition } from '../../core/analysis/reception/frame.ts';
import { InputError } from '../../core/input-error.ts';
import type { Point } from '../../core/scenario/scene-schema.ts';
import { countOf, listOf, quote } from '../../formats/text/wording.ts';
import { loadTracks } from '../importing/sources.ts';
import { type LogSender, readLog, type SentFrame, sentFrames } from '../modems/read-log.ts';
import { recordFolderAt } from '../runs/record-reader.ts';
import { type Drive, loadSite, readLabDrive, type Site } from './lab.ts';
import { type Fixes, MAX_GAP_S, Positions } from './positions.ts';

const MAX_SILENT_FRAMES = 1_000_000;

export interface DriveFiles {
  /** A receiver's log, or a run record. */
  log: string;
  track?: string;
  /** The other end's track. */
  peerTrack?: string;
}

const nameOf = ({ totals }: LogSender): string => [totals.sender, totals.receiver].filter(Boolean).join('/');
const lonLat = (place: GeoPosition | undefined): Point | undefined => place && [place.lonDeg, place.latDeg];

async function fixesInFile(file: string, warnings: string[]): Promise<Fixes> {
  const { tracks, geographic, warnings: own } = await loadTracks(file);
  warnings.push(...own);
  // A logger begins a new track whenever it is switched on; tracks at the same time are different vehicles.
  const inTurn = tracks.toSorted((a, b) => a.fixes[0].timeS - b.fixes[0].timeS);
  const fixes = inTurn.flatMap((track) => track.fixes);
  if (fixes.every(({ timeS }, i) => i === 0 || timeS >= fixes[i - 1].timeS))
    return { file, geographic, fixes };
  const ids = listOf(tracks.map(({ id }) => quote(id)));
  throw new InputError(`it holds several vehicles at once (${ids}); give each its own file`, { file });
}

function fixesInLog(sent: SentFrame[], end: 'tx' | 'rx', file: string): Fixes | undefined {
  for (const geographic of [true, false]) {
    const fixes = sent.flatMap(({ timeS, frame }) => {
      const inDegrees = lonLat(end === 'rx' ? frame?.position : frame?.senderPosition);
      const point = geographic ? inDegrees : end === 'rx' ? frame?.pointM : undefined;
      return point ? [{ timeS, point }] : [];
    });
    if (fixes.length > 0) return { file, geographic, fixes };
  }
  return undefined;
}

/** With lost frames at the log's mean rate, from the track's start and to its end. */
function overWholeTrack(sent: SentFrame[], { startS, endS }: Positions, file: string): SentFrame[] {
  const [firstS, lastS] = [sent[0].timeS, sent[sent.length - 1].timeS];
  const stepS = (lastS - firstS) / (sent.length - 1);
  const [before, after] = [firstS - startS, endS - lastS].map((spanS) =>
    Math.max(0, Math.floor(spanS / stepS)),
  );
  if (!(before + after <= MAX_SILENT_FRAMES))
    throw new InputError(`the track's silent ends would be over ${MAX_SILENT_FRAMES} frames`, { file });
  const silence = (length: number, fromS: number): SentFrame[] =>
    Array.from({ length }, (_, i) => ({ timeS: fromS + i * stepS, seq: NaN, received: false }));
  return [...silence(before, firstS - before * stepS), ...sent, ...silence(after, lastS + stepS)];
}

function chooseSender(
  senders: LogSender[],
  wanted: string | undefined,
  file: string,
  warnings: string[],
): LogSender {
  const names = listOf(senders.map((sender) => quote(nameOf(sender))));
  const chosen = senders.find(
    (sender) => wanted === undefined || nameOf(sender).toLowerCase() === wanted.toLowerCase(),
  );
  if (senders.length === 0) throw new InputError('no frame in it has a good checksum', { file });
  if (!chosen) throw new InputError(`its senders are ${names}`, { file, key: '--sender' });
  if (wanted === undefined && senders.length > 1)
    warnings.push(`${file}: of the senders ${names}, the first is taken, which has the most records`);
  return chosen;
}

function noOverlap(
  sent: SentFrame[],
  { startS, endS }: Positions,
  offsetS: number,
  file: string,
): InputError {
  const [firstS, lastS] = [sent[0].timeS, sent[sent.length - 1].timeS];
  const span = (fromS: number, toS: number): string => `${fromS.toFixed(1)} to ${toS.toFixed(1)} s`;
  const advice = `an offset of ${(startS - firstS + offsetS).toFixed(1)} s would start them together`;
  return new InputError(
    `the log (${span(firstS, lastS)}) misses the track (${span(startS, endS)}); ${advice}`,
    { file },
  );
}

export async function readFieldDrive(files: DriveFiles, site: Site, options: DriveOptions): Promise<Drive> {
  const { log: file } = files;
  if (recordFolderAt(file))
    return readLabDrive(file, await loadSite(file, { ...options, end: site.route.end }));
  const log = await readLog(file, { mapping: options.mapping });
  const warnings = [...log.warnings];
  const sender = chooseSender(log.senders, options.sender, file, warnings);
  let sent = sentFrames(sender, file).map((frame) => ({ ...frame, timeS: frame.timeS + options.offsetS }));
  if (sent.length === 0 || sent.some(({ timeS }) => Number.isNaN(timeS)))
    throw new InputError('not every record has a time, by which it could be placed', { file });

  const { georeference } = site.scenario.scene;
  const positionsOf = async (track: string | undefined, end: 'tx' | 'rx'): Promise<Positions | undefined> => {
    const fixes = track === undefined ? fixesInLog(sent, end, file) : await fixesInFile(track, warnings);
    if (fixes && !fixes.geographic && georeference && !options.origin)
      warnings.push(`${fixes.file}: x and y are taken as the scene's metres, since no origin was given`);
    return fixes && new Positions(fixes, georeference, options);
  };
  const { end, peerMoves } = site.route;
  const own = await positionsOf(files.track, end);
  if (!own)
    throw new InputError(`it holds no positions of the ${end} end; add a GPX, NMEA or CSV track`, { file });
  const peer =
    peerMoves || files.peerTrack ? await positionsOf(files.peerTrack, end === 'rx' ? 'tx' : 'rx') : undefined;

  const { lost, lossUnknown, silentRecords } = sender.totals;
  const knowsLoss = lost !== null || silentRecords > 0;
  if (!knowsLoss) warnings.push(`${file}: loss is unknown, since ${lossUnknown}`);
  else if (lost === null)
    warnings.push(`${file}: each row counts as a frame, and one without a level as lost`);
  if (!sent.some(({ timeS }) => own.at(timeS))) throw noOverlap(sent, own, options.offsetS, file);
  if (options.wholeTrack && knowsLoss) sent = overWholeTrack(sent, own, file);

  const frames = sent.flatMap(({ timeS, received, frame }): DriveFrame[] => {
    const at = own.at(timeS);
    const rssiDbm = received && frame ? frame.rssiDbm : NaN;
    return at ? [{ timeS, at, peer: peer?.at(timeS), received, rssiDbm }] : [];
  });
  const lostIn = (some: { received: boolean }[]): number => some.filter(({ received }) => !received).length;
  if (frames.length < sent.length) {
    const left = `${countOf(sent.length - frames.length, 'frame')} (${lostIn(sent) - lostIn(frames)} of them lost)`;
    warnings.push(`${file}: left out, outside the track or in a gap of over ${MAX_GAP_S} s: ${left}`);
  }
  const facts = {
    source: [file, files.track, files.peerTrack]
      .flatMap((path) => (path ? [basename(path)] : []))
      .join(' + '),
    ...{ sender: nameOf(sender), senders: log.senders.slice(0, 100).map(nameOf), frames: frames.length },
    ...{ lost: knowsLoss ? lostIn(frames) : null, simulated: log.frames.some(({ simulated }) => simulated) },
  };
  return { frames, facts, warnings };
}
