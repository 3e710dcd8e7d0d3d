import { dbToPower, powerToDb } from '../math/units.ts';
import type { ProfileName, Tap, TdlChannel } from './schema.ts';

interface Profile {
  title: string;
  /** In ns, or in units of the RMS delay spread where the profile has a `delaySpreadNs`. */
  delays: number[];
  powersDb: number[];
  /** ETSI: the first tap is static and the others are half bathtubs that end here. */
  dopplersHz?: number[];
  /** 3GPP: the defaults of what a scenario may choose. */
  dopplerHz?: number;
  delaySpreadNs?: number;
  /** The first two entries are the direct and the scattered part of one Rice tap. */
  direct?: boolean;
}

const SCALED = { dopplerHz: 300, delaySpreadNs: 100 };
/** TR 38.901 puts the direct part at this share of the largest Doppler shift. */
const DIRECT_DOPPLER_SHARE = 0.7;

/** ETSI TR 103 257-1, 3GPP TS 36.104 annex B.2 and 3GPP TR 38.901 section 7.7.2. */
export const PROFILES: Record<ProfileName, Profile> = {
  'etsi-rural-los': {
    title: 'ETSI rural LOS',
    delays: [0, 83, 183],
    powersDb: [0, -14, -17],
    dopplersHz: [0, 492, -295],
  },
  'etsi-urban-approaching-los': {
    title: 'ETSI urban approaching LOS',
    delays: [0, 117, 183, 333],
    powersDb: [0, -8, -10, -15],
    dopplersHz: [0, 236, -157, 492],
  },
  'etsi-urban-crossing-nlos': {
    title: 'ETSI urban crossing NLOS',
    delays: [0, 267, 400, 533],
    powersDb: [0, -3, -5, -10],
    dopplersHz: [0, 295, -98, 591],
  },
  'etsi-highway-los': {
    title: 'ETSI highway LOS',
    delays: [0, 100, 167, 500],
    powersDb: [0, -10, -15, -20],
    dopplersHz: [0, 689, -492, 886],
  },
  'etsi-highway-nlos': {
    title: 'ETSI highway NLOS',
    delays: [0, 200, 433, 700],
    powersDb: [0, -2, -5, -7],
    dopplersHz: [0, 689, -492, 886],
  },
  epa: {
    title: '3GPP EPA',
    dopplerHz: 5,
    delays: [0, 30, 70, 90, 110, 190, 410],
    powersDb: [0, -1, -2, -3, -8, -17.2, -20.8],
  },
  eva: {
    title: '3GPP EVA',
    dopplerHz: 70,
    delays: [0, 30, 150, 310, 370, 710, 1090, 1730, 2510],
    powersDb: [0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9],
  },
  etu: {
    title: '3GPP ETU',
    dopplerHz: 300,
    delays: [0, 50, 120, 200, 230, 500, 1600, 2300, 5000],
    powersDb: [-1, -1, -1, 0, 0, 0, -3, -5, -7],
  },
  'tdl-a': {
    title: '3GPP TDL-A',
    ...SCALED,
    delays: [
      0.0, 0.3819, 0.4025, 0.5868, 0.461, 0.5375, 0.6708, 0.575, 0.7618, 1.5375, 1.8978, 2.2242, 2.1718,
      2.4942, 2.5119, 3.0582, 4.081, 4.4579, 4.5695, 4.7966, 5.0066, 5.3043, 9.6586,
    ],
    powersDb: [
      -13.4, 0.0, -2.2, -4.0, -6.0, -8.2, -9.9, -10.5, -7.5, -15.9, -6.6, -16.7, -12.4, -15.2, -10.8, -11.3,
      -12.7, -16.2, -18.3, -18.9, -16.6, -19.9, -29.7,
    ],
  },
  'tdl-b': {
    title: '3GPP TDL-B',
    ...SCALED,
    delays: [
      0.0, 0.1072, 0.2155, 0.2095, 0.287, 0.2986, 0.3752, 0.5055, 0.3681, 0.3697, 0.57, 0.5283, 1.1021,
      1.2756, 1.5474, 1.7842, 2.0169, 2.8294, 3.0219, 3.6187, 4.1067, 4.279, 4.7834,
    ],
    powersDb: [
      0.0, -2.2, -4.0, -3.2, -9.8, -1.2, -3.4, -5.2, -7.6, -3.0, -8.9, -9.0, -4.8, -5.7, -7.5, -1.9, -7.6,
      -12.2, -9.8, -11.4, -14.9, -9.2, -11.3,
    ],
  },
  'tdl-c': {
    title: '3GPP TDL-C',
    ...SCALED,
    delays: [
      0.0, 0.2099, 0.2219, 0.2329, 0.2176, 0.6366, 0.6448, 0.656, 0.6584, 0.7935, 0.8213, 0.9336, 1.2285,
      1.3083, 2.1704, 2.7105, 4.2589, 4.6003, 5.4902, 5.6077, 6.3065, 6.6374, 7.0427, 8.6523,
    ],
    powersDb: [
      -4.4, -1.2, -3.5, -5.2, -2.5, 0.0, -2.2, -3.9, -7.4, -7.1, -10.7, -11.1, -5.1, -6.8, -8.7, -13.2, -13.9,
      -13.9, -15.8, -17.1, -16, -15.7, -21.6, -22.8,
    ],
  },
  'tdl-d': {
    title: '3GPP TDL-D',
    ...SCALED,
    direct: true,
    delays: [0.0, 0.0, 0.035, 0.612, 1.363, 1.405, 1.804, 2.596, 1.775, 4.042, 7.937, 9.424, 9.708, 12.525],
    powersDb: [-0.2, -13.5, -18.8, -21, -22.8, -17.9, -20.1, -21.9, -22.9, -27.8, -23.6, -24.8, -30.0, -27.7],
  },
  'tdl-e': {
    title: '3GPP TDL-E',
    ...SCALED,
    direct: true,
    delays: [
      0.0, 0.0, 0.5133, 0.544, 0.563, 0.544, 0.7112, 1.9092, 1.9293, 1.9589, 2.6426, 3.7136, 5.4524, 12.0034,
      20.6519,
    ],
    powersDb: [
      -0.03, -22.03, -15.8, -18.1, -19.8, -22.9, -22.4, -18.6, -20.8, -22.6, -22.3, -25.6, -20.2, -29.8,
      -29.2,
    ],
  },
};

/** With the profile's own Doppler shift and delay spread, where the scenario gives none. */
export function withProfileDefaults(channel: TdlChannel): TdlChannel {
  if (!channel.profile) return channel;
  const { dopplerHz, delaySpreadNs } = PROFILES[channel.profile];
  return {
    ...channel,
    dopplerHz: channel.dopplerHz ?? dopplerHz,
    delaySpreadNs: channel.delaySpreadNs ?? delaySpreadNs,
  };
}

/** The channel's own table, or that of its profile. */
export function tableOf(channel: TdlChannel): Tap[] {
  if (!channel.profile) return channel.taps ?? [];
  const { delays, powersDb, dopplersHz, direct } = PROFILES[channel.profile];
  const { dopplerHz = 0, delaySpreadNs = 1 } = withProfileDefaults(channel);
  const taps = delays.map((delay, i): Tap => ({
    delayNs: delay * delaySpreadNs,
    powerDb: powersDb[i],
    fading: dopplersHz && i === 0 ? 'static' : 'rayleigh',
    spectrum: dopplersHz ? 'half-bathtub' : 'classical',
    dopplerHz: dopplersHz?.[i] ?? dopplerHz,
  }));
  if (!direct) return taps;
  const rice: Tap = {
    ...taps[0],
    fading: 'rice',
    powerDb: powerToDb(dbToPower(powersDb[0]) + dbToPower(powersDb[1])),
    kFactorDb: powersDb[0] - powersDb[1],
    directDopplerHz: DIRECT_DOPPLER_SHARE * dopplerHz,
  };
  return [rice, ...taps.slice(2)];
}
