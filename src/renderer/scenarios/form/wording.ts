import type { Schema } from './schema.ts';

export interface Wording {
  label: string;
  unit?: string;
  /** The value of one shown unit. */
  scale?: number;
}

/** A key's name ends in its unit. Longer endings come first. */
const UNITS = Object.entries({
  ...{
    M2PerM2: 'm²/m²',
    PerM2: '1/m²',
    PerM: '1/m',
    PerSecond: '1/s',
    Mbps: 'Mbit/s',
    Mps: 'm/s',
    Kmh: 'km/h',
  },
  ...{ Db2: 'dB²', Dbm: 'dBm', Dbi: 'dBi', Dbfs: 'dBFS', Db: 'dB', Hz: 'Hz', Deg: '°', Ppm: 'ppm' },
  ...{ Ns: 'ns', Us: 'µs', Ms: 'ms', S: 's', M: 'm' },
});

const SPECIAL: Partial<Record<string, Wording>> = {
  carrierHz: { label: 'Carrier', unit: 'GHz', scale: 1e9 },
  bandwidthHz: { label: 'Bandwidth', unit: 'MHz', scale: 1e6 },
  sampleRateHz: { label: 'Sample rate', unit: 'MHz', scale: 1e6 },
  maxDelayNs: { label: 'Delay window', unit: 'ns' },
  maxDopplerHz: { label: 'Doppler window', unit: '±Hz' },
  txPowerDbm: { label: 'Transmit power', unit: 'dBm' },
  frameBytes: { label: 'Frame length', unit: 'bytes' },
  framesPerSecond: { label: 'Frame rate', unit: '1/s' },
  tx: { label: 'Transmitter' },
  rx: { label: 'Receiver' },
  id: { label: 'ID' },
  x: { label: 'x', unit: 'm' },
  y: { label: 'y', unit: 'm' },
};

export function wordingOf(key: string): Wording {
  const [ending = '', unit] = UNITS.find(([name]) => key.endsWith(name) && key !== name) ?? [];
  const words = key
    .slice(0, key.length - ending.length)
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace('doppler', 'Doppler');
  return SPECIAL[key] ?? { label: words.charAt(0).toUpperCase() + words.slice(1), unit };
}

export const withUnit = ({ label, unit }: Wording): string => (unit ? `${label} (${unit})` : label);

/** The keys of a fixed list such as `[x, y]`, which its description, or its parent's, begins with. */
export function tupleKeys({ description, prefixItems = [] }: Schema, parent?: Schema): string[] {
  const form = /^\[(.*?)\]/.exec(description ?? parent?.description ?? '')?.[1].split(', ');
  return prefixItems.map((_, i) => /^\w+/.exec(form?.[i] ?? '')?.[0] ?? `value ${i + 1}`);
}

/** A problem as a sentence, with its limits in the unit that the field shows. */
export function sentenceOf(message: string, scale = 1): string {
  const inUnit = (number: string): string => String(Number((Number(number) / scale).toPrecision(12)));
  const limits =
    /(?<=(at least|at most|more than|less than|, not) )-?\d+(\.\d+)?(e[-+]?\d+)?(?=,|$| for| to)/g;
  const text = scale === 1 ? message : message.replace(limits, inUnit);
  return text.charAt(0).toUpperCase() + text.slice(1);
}
