import { InputError } from '../../core/input-error.ts';
import { tapProblems } from '../../core/tdl/check.ts';
import { MAX_TABLE_TAPS, type Tap, tapSchema } from '../../core/tdl/schema.ts';
import { listOf, quote } from '../text/wording.ts';
import {
  DELAY_NS,
  DOPPLER_HZ,
  findHeader,
  named,
  plainWord,
  POWER_DB,
  Table,
  TIME_S,
  withUnits,
} from './columns.ts';

const COLUMNS = {
  delayNs: DELAY_NS,
  powerDb: POWER_DB,
  fading: named('fading', 'type', 'distribution', 'fadingdistribution'),
  spectrum: named('spectrum', 'dopplerspectrum', 'profile'),
  dopplerHz: DOPPLER_HZ,
  kFactorDb: withUnits(['k', 'kfactor'], { db: 1 }),
  directDopplerHz: withUnits(['directdoppler', 'losdoppler'], { hz: 1, khz: 1e3 }),
  number: named('tap', 'tapno', 'no', 'path', 'index'),
};
type Key = keyof typeof COLUMNS;

const FADINGS = {
  static: 'static',
  constant: 'static',
  rayleigh: 'rayleigh',
  rice: 'rice',
  rician: 'rice',
  ricean: 'rice',
};
const SPECTRA = {
  classical: 'classical',
  jakes: 'classical',
  bathtub: 'classical',
  halfbathtub: 'half-bathtub',
  halfbt: 'half-bathtub',
  flat: 'flat',
  static: 'static',
};

/** Which table of a channel a text is, if any. A path list is one with a column of times. */
export function channelTableKind(text: string): 'tap-table' | 'path-list' | undefined {
  const names = findHeader(text)?.names.map(plainWord);
  if (!names?.some((name) => /power|gain|^re(al)?$/.test(name))) return undefined;
  return (
    names &&
    (names.some((name) => name === 'time' || Object.hasOwn(TIME_S, name)) ? 'path-list' : 'tap-table')
  );
}

function choice(table: Table<Key>, key: Key, words: Record<string, string>): string | undefined {
  const text = table.text(key);
  if (text === '') return undefined;
  if (Object.hasOwn(words, plainWord(text))) return words[plainWord(text)];
  throw table.fault(`${quote(text)} is none of ${listOf([...new Set(Object.values(words))])}`, key);
}

function tapOf(table: Table<Key>): Tap {
  const [fading, spectrum] = [choice(table, 'fading', FADINGS), choice(table, 'spectrum', SPECTRA)];
  const kFactorDb = table.optional('kFactorDb');
  // Published tables often put "static" among the spectra.
  const isStatic = spectrum === 'static';
  if (isStatic && fading && fading !== 'static')
    throw table.fault(`a ${fading} tap cannot be static`, 'spectrum');
  const { data, error } = tapSchema.safeParse({
    delayNs: table.required('delayNs'),
    powerDb: table.required('powerDb'),
    fading: fading ?? (isStatic ? 'static' : kFactorDb === undefined ? 'rayleigh' : 'rice'),
    spectrum: isStatic ? undefined : spectrum,
    dopplerHz: table.optional('dopplerHz'),
    kFactorDb,
    directDopplerHz: table.optional('directDopplerHz'),
  });
  if (!data) throw table.fault(error.issues[0].message.toLowerCase(), error.issues[0].path[0] as Key);
  for (const { path, message } of tapProblems(data)) throw table.fault(message, path[0] as Key);
  return data;
}

export function readTapTable(text: string, file: string): { taps: Tap[]; warnings: string[] } {
  const table = new Table(text, file, COLUMNS);
  if (!table.has('delayNs')) throw table.headerFault('the delays need a unit, as in delay_ns');
  if (!table.has('powerDb')) throw table.headerFault('a column power_db is needed');
  const taps: Tap[] = [];
  table.forEachRow(() => {
    if (taps.push(tapOf(table)) > MAX_TABLE_TAPS)
      throw table.fault(`a table has at most ${MAX_TABLE_TAPS} taps`);
  });
  if (taps.length === 0) throw new InputError('the table has no taps', { file });
  const warnings = table.unknown.map((name) => `${file}: the column ${quote(name)} is left out`);
  if (taps.some(({ fading, dopplerHz }) => fading !== 'static' && dopplerHz === 0)) {
    warnings.push(`${file}: a fading tap without doppler_hz keeps one random gain for all time`);
  }
  return { taps, warnings };
}
