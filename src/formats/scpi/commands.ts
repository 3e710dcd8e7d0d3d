import { z } from 'zod';

export const DEFAULT_SCPI_PORT = 5025;

const command = z.string().regex(/^[ -~]{1,200}$/, 'must be one line of ASCII');

/** What an analyser is told. `{hz}` stands for a frequency. Makers differ, so each can be replaced. */
export const scpiCommandsSchema = z.strictObject({
  version: z.literal(1),
  identify: command.default('*IDN?'),
  setUp: z
    .array(command)
    .max(50)
    .default([
      '*CLS',
      ':INIT:CONT OFF',
      ':UNIT:POW DBM',
      ':FORM ASC',
      ':BAND:RES 30000',
      ':CALC:MARK1:STAT ON',
    ]),
  centre: command.default(':FREQ:CENT {hz}'),
  span: command.default(':FREQ:SPAN {hz}'),
  sweep: command.default(':INIT:IMM;*OPC?'),
  markerToPeak: command.default(':CALC:MARK1:MAX'),
  markerTo: command.default(':CALC:MARK1:X {hz}'),
  markerFrequency: command.default(':CALC:MARK1:X?'),
  markerLevel: command.default(':CALC:MARK1:Y?'),
  /** Null leaves the spectrum to the instrument's own screen. */
  trace: command.nullable().default(':TRAC:DATA? TRACE1'),
  nextError: command.default(':SYST:ERR?'),
  timeoutS: z.number().min(0.05).max(120).default(5),
});
export type ScpiCommands = z.output<typeof scpiCommandsSchema>;

export const withHz = (template: string, hz: number): string =>
  template.replaceAll('{hz}', String(Math.round(hz)));
