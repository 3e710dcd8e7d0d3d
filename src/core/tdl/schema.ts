import { z } from 'zod';

export const PROFILE_NAMES = [
  'etsi-rural-los',
  'etsi-urban-approaching-los',
  'etsi-urban-crossing-nlos',
  'etsi-highway-los',
  'etsi-highway-nlos',
  'epa',
  'eva',
  'etu',
  'tdl-a',
  'tdl-b',
  'tdl-c',
  'tdl-d',
  'tdl-e',
] as const;
export const MAX_TABLE_TAPS = 200;

const dopplerHz = z.number().min(-1e6).max(1e6);

export const tapSchema = z.strictObject({
  delayNs: z.number().min(0).max(3e6).default(0),
  powerDb: z.number().min(-250).max(60).default(0).describe('Mean power, relative to the other taps.'),
  fading: z.enum(['static', 'rayleigh', 'rice']).default('rayleigh'),
  spectrum: z.enum(['classical', 'half-bathtub', 'flat']).default('classical'),
  dopplerHz: dopplerHz.default(0).describe("The spectrum's edge, or a static tap's shift."),
  kFactorDb: z.number().min(-60).max(60).optional().describe('A Rice tap: direct over scattered power.'),
  directDopplerHz: dopplerHz.optional().describe("A Rice tap: its direct part's shift. Default: 0."),
});

export const tdlChannelSchema = z.strictObject({
  model: z.literal('tdl'),
  profile: z.enum(PROFILE_NAMES).optional().describe('A standard table. Give this or taps.'),
  taps: z.array(tapSchema).min(1).max(MAX_TABLE_TAPS).optional(),
  gainDb: z.number().min(-250).max(60).default(0).describe('Mean power of all taps together.'),
  dopplerHz: z.number().min(0).max(1e6).optional().describe('Largest Doppler shift of a 3GPP profile.'),
  delaySpreadNs: z.number().min(1).max(1e4).optional().describe('RMS delay spread of TDL-A to TDL-E.'),
  pathsPerTap: z.int().min(8).max(400).default(40).describe('Sinusoids that make one fading tap.'),
});

export type ProfileName = (typeof PROFILE_NAMES)[number];
export type Tap = z.output<typeof tapSchema>;
export type TdlChannel = z.output<typeof tdlChannelSchema>;
