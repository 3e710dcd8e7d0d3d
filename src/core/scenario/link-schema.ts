import { z } from 'zod';
import { tracksChannelSchema } from '../propagation/track-schema.ts';
import { tdlChannelSchema } from '../tdl/schema.ts';
import { environmentNameSchema, environmentOverridesSchema } from './environment-schema.ts';
import { idSchema, pointSchema } from './scene-schema.ts';

const angleDeg = z.number().min(-360).max(360);
const offsetM = z.number().min(-500).max(500).default(0);

const antenna = z.strictObject({
  vehicle: idSchema.optional().describe('The vehicle that carries it. Give this or a position.'),
  position: pointSchema.optional(),
  heightM: z.number().positive().max(1000).optional().describe('Default: 0.1 m above the roof, or 1.5 m.'),
  forwardM: offsetM.describe("Ahead of the vehicle's centre."),
  leftM: offsetM.describe("Left of the vehicle's centre."),
  gainDbi: z.number().min(-60).max(60).default(0),
  boresightDeg: angleDeg.default(0).describe("Counter-clockwise from the vehicle's heading, or from east."),
  pattern: z
    .array(z.tuple([angleDeg, z.number().min(-100).max(60)]))
    .min(2)
    .max(3600)
    .optional()
    .describe('[azimuthDeg from the boresight, gainDb added to gainDbi], interpolated round the circle.'),
});

const path = z.strictObject({
  delayNs: z.number().min(0).max(3e6).default(0),
  dopplerHz: z.number().min(-1e6).max(1e6).default(0),
  gainDb: z.number().min(-250).max(60).default(0),
  phaseDeg: z.number().min(-1e6).max(1e6).default(0),
});

const pathsChannel = z.strictObject({
  model: z.literal('paths'),
  drift: z.boolean().default(false).describe('Each delay follows its Doppler shift.'),
  paths: z.array(path).min(1).max(100_000),
});

const geometricChannel = z.strictObject({
  model: z.literal('geometric'),
  environment: environmentNameSchema.default('urban-crossing'),
  parameters: environmentOverridesSchema.default({}),
});

const modem = z.strictObject({
  txPowerDbm: z.number().min(-150).max(60).default(20),
  rateMbps: z.literal([3, 4.5, 6, 9, 12, 18, 24, 27]).default(6),
  frameBytes: z.int().min(40).max(4095).default(300).describe('Whole frame, MAC header and FCS included.'),
  framesPerSecond: z.number().min(0.1).max(5000).default(100),
  receiver: z
    .enum(['conventional', 'iterative'])
    .default('conventional')
    .describe("The software modem's receiver; iterative follows the channel through a frame."),
});

export const linkSchema = z.strictObject({
  id: idSchema.optional().describe('Names the link in records. Default: its place in the list, from 0.'),
  tx: antenna.optional(),
  rx: antenna.optional(),
  channel: z.discriminatedUnion('model', [
    pathsChannel,
    geometricChannel,
    tdlChannelSchema,
    tracksChannelSchema,
  ]),
  modem: modem.prefault({}),
});

export type AntennaSettings = z.output<typeof antenna>;
export type PathsChannel = z.output<typeof pathsChannel>;
export type GeometricChannel = z.output<typeof geometricChannel>;
export type Link = z.output<typeof linkSchema>;
