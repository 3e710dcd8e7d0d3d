// The bench's radio, its cabling, and what the machine has installed.
import { z } from 'zod';
import { takes } from './define.ts';

/** Each number of a USRP bench: its name for people, its unit, its range and its default. */
export const USRP_SETTINGS = {
  ifMhz: { label: 'IF', unit: 'MHz', min: -70, max: 70, initial: 40 },
  latencyMs: { label: 'Latency', unit: 'ms', min: 1, max: 1000, initial: 20 },
  rxChannel: { label: 'Receive channel', unit: '', min: 0, max: 15, initial: 0, whole: true },
  txChannel: { label: 'Transmit channel', unit: '', min: 0, max: 15, initial: 0, whole: true },
  modemPowerDbm: { label: 'Modem power', unit: 'dBm', min: -100, max: 60, initial: 20 },
  inputAttenuatorDb: { label: 'Input attenuator', unit: 'dB', min: 0, max: 150, initial: 40 },
  inputCableDb: { label: 'Input cable', unit: 'dB', min: 0, max: 50, initial: 1 },
  rxGainDb: { label: 'Receive gain', unit: 'dB', min: 0, max: 90, initial: 0 },
  rxFullScaleDbm: { label: 'Receive full scale', unit: 'dBm', min: -60, max: 30, initial: -5 },
  txFullScaleDbm: { label: 'Transmit full scale', unit: 'dBm', min: -100, max: 30, initial: -12 },
  txGainDb: { label: 'Transmit gain', unit: 'dB', min: 0, max: 90, initial: 15 },
  outputCableDb: { label: 'Output cable', unit: 'dB', min: 0, max: 50, initial: 1 },
  outputAttenuatorDb: { label: 'Output attenuator', unit: 'dB', min: 0, max: 150, initial: 30 },
} as const;
export type UsrpSetting = keyof typeof USRP_SETTINGS;
export type UsrpSettings = Record<UsrpSetting, number>;

export function settingSchema(name: UsrpSetting): z.ZodNumber {
  const setting = USRP_SETTINGS[name];
  return ('whole' in setting ? z.number().int() : z.number()).min(setting.min).max(setting.max);
}

export const USRP_SETTING_NAMES = Object.keys(USRP_SETTINGS) as UsrpSetting[];

const usrpShape = Object.fromEntries(
  USRP_SETTING_NAMES.map((name) => [name, settingSchema(name).default(USRP_SETTINGS[name].initial)]),
) as Record<UsrpSetting, z.ZodDefault<z.ZodNumber>>;

export const radioSetupSchema = z.object({
  /** As `--radio` takes it. */
  address: z.string().max(2000).default('virtual'),
  usrp: z.object(usrpShape).prefault({}),
});
export type RadioSetup = z.output<typeof radioSetupSchema>;

/** Among a USRP's device arguments, it has the FPGA convolve. */
export const FPGA_ARGUMENT = 'convolve=fpga';

export const withoutFpga = (address: string): string =>
  address
    .split(',')
    .filter((argument) => argument.replace(/^\s*uhd:|\s/gi, '') !== FPGA_ARGUMENT)
    .join(',');

export interface BudgetView {
  digitalGainDb: number;
  /** The path losses between which the converters carry the signal. */
  leastLossDb: number;
  mostLossDb: number;
  /** The level at each point, at the least and at the most path loss. */
  points: { name: string; unit: 'dBm' | 'dBFS'; levels: [number, number] }[];
  overload: boolean;
  warnings: string[];
}

export interface SetupView {
  setup: RadioSetup;
  kind: 'virtual' | 'udp' | 'uhd' | 'zmq';
  budget: BudgetView;
}

export interface Check {
  name: string;
  /** `absent` is something optional that is not installed. */
  state: 'ok' | 'absent' | 'warning' | 'failed';
  found: string;
  /** What mends it: a command, where there is one. */
  mend?: string;
}

export const deviceCommands = {
  'devices.setup': takes(z.object({})).gives<SetupView>(),
  'devices.save': takes(radioSetupSchema).gives<SetupView>(),
  'devices.budget': takes(radioSetupSchema.pick({ usrp: true })).gives<BudgetView>(),
  /** Only with `probe` is the stored radio contacted. */
  'devices.check': takes(z.object({ probe: z.boolean() })).gives<Check[]>(),
};
