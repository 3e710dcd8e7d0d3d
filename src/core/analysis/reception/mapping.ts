import { z } from 'zod';

export const LOG_FIELDS = [
  ...['time', 'seq', 'rssi', 'rssi2', 'noise', 'noise2', 'snr', 'sender', 'receiver', 'received', 'fcsOk'],
  ...['rate', 'lat', 'lon', 'senderLat', 'senderLon', 'x', 'y', 'distance', 'speed', 'simulated'],
] as const;
export type LogField = (typeof LOG_FIELDS)[number];

export const SECONDS_PER_UNIT = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };

/** How lines of text become frames. What it leaves out is taken from the header's names. */
export const mappingSchema = z.strictObject({
  /** A line with its values replaced by fields in braces, as in `RX {seq} at {rssi} dBm`. `{*}` skips. */
  pattern: z.string().max(500).optional(),
  /** A space stands for any run of blanks. */
  separator: z.enum([',', ';', '\t', '|', ' ']).optional(),
  /** A header's name, a JSON key with dots, or a column's number from 1. Empty text turns a field off. */
  columns: z
    .partialRecord(z.enum(LOG_FIELDS), z.union([z.string().max(200), z.int().min(1).max(1000)]))
    .optional(),
  timeUnit: z.enum(['s', 'ms', 'us', 'ns']).optional(),
  /** 0.5 for half-dB units. */
  dbPerUnit: z.number().min(-10).max(10).optional(),
  /** Levels, as written, that mean "no value". */
  noValue: z.array(z.number()).max(20).optional(),
  counterBits: z.int().min(7).max(48).optional(),
});
export type Mapping = z.output<typeof mappingSchema>;

export const MODEM_FORMATS = {
  pcap: 'pcap or pcapng capture',
  esp32: 'ESP32-C5 serial records',
  'cohda-llc': 'Cohda LLC receive messages',
  c2p: 'Commsignia C2P',
  'cohda-fieldtest': 'Cohda fieldtest log',
  'json-lines': 'JSON lines',
  columns: 'CSV or other columns',
  'key-value': 'key=value lines',
  pattern: 'Lines that match a pattern',
};
export type ModemFormat = keyof typeof MODEM_FORMATS;
export const modemFormatSchema = z.enum(Object.keys(MODEM_FORMATS) as [ModemFormat, ...ModemFormat[]]);
