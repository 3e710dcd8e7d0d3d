import {
  LOG_FIELDS,
  type LogField,
  type Mapping,
  SECONDS_PER_UNIT,
} from '../../../core/analysis/reception/mapping.ts';

/** What logs call each field, in lower case and without punctuation. An earlier pattern goes first. */
const NAMES: Record<LogField, RegExp[]> = {
  time: [
    /^(rx|sys|unix|gps|utc|frame)?(time|timestamp|epoch|timeepoch)(utc)?(s|sec|seconds|ms|us|ns)?$/,
    /^(t|ts|tsf|elapsed|uptime|timediff|datetime)(s|ms|us|ns)?$|^(usec|millis|micros)$/,
  ],
  seq: [
    /^(wlan)?(seq|sequence)(no|nr|num|number)?$/,
    /^(sn|counter|msgcnt|msgcount|(packet|pkt)(id|no|num|number))$/,
  ],
  rssi: [
    /^(rx|mean|avg)?rssi?(mean|avg)?(dbm)?$/,
    /^(rssi|rxpower|power)(ant)?[a1](dbm)?$/,
    /^(signal(strength|level)?|rxpower|rxlevel|level|power|wlanradiosignal)(dbm)?$|^(radiotapdbmantsignal|dbm)$/,
  ],
  rssi2: [/^(rssi|rxpower|power)(ant)?[b2](dbm)?$/],
  noise: [/^noise(floor|level|a|1)?(dbm)?$/],
  noise2: [/^noise[b2](dbm)?$/],
  snr: [/^snr(db)?$/],
  sender: [
    /^(sender|src|transmitter|tx)(id|mac|addr|address)$|^(sender|src|transmitter|wlan[st]a|mac|macaddress)$/,
    /^(station(id|addr)|obuid|source(mac|addr|address))$/,
  ],
  receiver: [/^receiver(id)?$/],
  received: [/^(received|rxok)$/],
  fcsOk: [/^(fcs|crc|checksum)(ok|pass|passed|valid|good)$/],
  rate: [/^(data)?rate(mean)?(mbps|mbits)?$/],
  lat: [/^(rx|receiver|gps)?lat(itude)?(degs?)?$/],
  lon: [/^(rx|receiver|gps)?(lon|lng|long|longitude)(degs?)?$/],
  senderLat: [/^(tx|src|sender)lat(itude)?(degs?)?$/],
  senderLon: [/^(tx|src|sender)(lon|lng|long|longitude)(degs?)?$/],
  x: [/^(rx|receiver)?xm?$/],
  y: [/^(rx|receiver)?ym?$/],
  distance: [/^(receiver)?dist(ance)?m?$/],
  speed: [/^(rx|receiver)?speed(mps|ms)?$/],
  simulated: [/^simulated$/],
};

const ANY_NAME = new RegExp(
  Object.values(NAMES)
    .flat()
    .map(({ source }) => source)
    .join('|'),
);

export const plainName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('μ', 'u')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Where each field is in a row, and the unit that the time column's name gives. */
export interface Layout {
  columns: Partial<Record<LogField, number>>;
  secondsPerUnit?: number;
  /** Kept from row to row, to tell decimals from thousands. */
  lastSeqWasRound?: boolean;
}

function timeUnitIn(name: string): number | undefined {
  if (/(ms|millis)$/.test(name)) return SECONDS_PER_UNIT.ms;
  if (/(us|usec|micros)$/.test(name)) return SECONDS_PER_UNIT.us;
  return /ns$/.test(name) ? SECONDS_PER_UNIT.ns : undefined;
}

/** Undefined where the mapping names a column that is not among the names. */
export function layoutOf(names: readonly string[], mapping: Mapping): Layout | undefined {
  const whole = names.map(plainName);
  // A nested JSON key is also known by its last part.
  const last = names.map((name) => plainName(name.slice(name.lastIndexOf('.') + 1)));
  const columns: Layout['columns'] = {};
  // Every line that holds no frame comes here, so the usual answer is found first.
  if (!mapping.columns && ![...whole, ...last].some((name) => ANY_NAME.test(name))) return { columns };
  for (const field of LOG_FIELDS) {
    const given = mapping.columns?.[field];
    if (given === '') continue;
    let at =
      typeof given === 'number' ? given - 1 : given === undefined ? -1 : whole.indexOf(plainName(given));
    if (given !== undefined && at < 0) return undefined;
    for (const known of [whole, last])
      for (const pattern of NAMES[field]) if (at < 0) at = known.findIndex((name) => pattern.test(name));
    if (at >= 0) columns[field] = at;
  }
  return { columns, secondsPerUnit: timeUnitIn(whole[columns.time ?? -1] ?? '') };
}

/** A track has times and positions too, but neither levels, numbers nor senders. */
export function isLogLayout({ columns }: Layout): boolean {
  const has = (field: LogField): boolean => columns[field] !== undefined;
  return has('rssi') || (has('time') && has('sender')) || (has('seq') && !has('lat') && !has('x'));
}
