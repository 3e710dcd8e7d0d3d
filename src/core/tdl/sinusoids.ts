import { Random } from '../math/random.ts';
import { dbToPower, powerToDb } from '../math/units.ts';
import type { PathsChannel } from '../scenario/link-schema.ts';
import { tableOf } from './profiles.ts';
import type { Tap, TdlChannel } from './schema.ts';

type Path = PathsChannel['paths'][number];

/** The Doppler shift, as a share of the spectrum's edge, for a number that is uniform in (0, 1). */
const SPECTRA: Record<Tap['spectrum'], (uniform: number) => number> = {
  classical: (uniform) => Math.cos(Math.PI * uniform),
  'half-bathtub': (uniform) => Math.cos((Math.PI / 2) * uniform),
  flat: (uniform) => 2 * uniform - 1,
};

/**
 * Paths of equal power and random phase. Each draws its angle within a sector of its own, so that every
 * seed has the spectrum's shape; 40 free draws would miss its RMS width by several per cent.
 */
function pathsOfTap(tap: Tap, power: number, count: number, random: Random): Path[] {
  const path = (share: number, dopplerHz: number): Path => {
    return {
      delayNs: tap.delayNs,
      dopplerHz,
      gainDb: powerToDb(power * share),
      phaseDeg: random.uniform(0, 360),
    };
  };
  if (tap.fading === 'static') return [{ ...path(1, tap.dopplerHz), phaseDeg: 0 }];
  const k = tap.kFactorDb === undefined ? 0 : dbToPower(tap.kFactorDb);
  const scattered = Array.from({ length: count }, (_, sector) => {
    const share = SPECTRA[tap.spectrum]((sector + random.uniform()) / count);
    return path(1 / (k + 1) / count, share * tap.dopplerHz);
  });
  return k > 0 ? [path(k / (k + 1), tap.directDopplerHz ?? 0), ...scattered] : scattered;
}

/** A tapped delay line as a sum of sinusoids. Its delays do not drift. */
export function sinusoidsOf(channel: TdlChannel, seed: number, linkIndex: number): PathsChannel {
  const taps = tableOf(channel);
  const scale = dbToPower(channel.gainDb) / taps.reduce((sum, tap) => sum + dbToPower(tap.powerDb), 0);
  const paths = taps.flatMap((tap, i) => {
    const random = new Random(seed, 'tap', linkIndex, i);
    return pathsOfTap(tap, scale * dbToPower(tap.powerDb), channel.pathsPerTap, random);
  });
  return { model: 'paths', drift: false, paths };
}
