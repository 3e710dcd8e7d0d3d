import type { Problem } from '../scenario/schema.ts';
import { PROFILES } from './profiles.ts';
import type { Tap, TdlChannel } from './schema.ts';

/** The rules that span several keys of a tap. Paths begin at the tap. */
export function* tapProblems(tap: Tap): Generator<Problem> {
  if (tap.fading === 'rice') {
    if (tap.kFactorDb === undefined) yield { path: ['fading'], message: 'a Rice tap needs kFactorDb' };
    return;
  }
  for (const key of ['kFactorDb', 'directDopplerHz'] as const) {
    if (tap[key] !== undefined)
      yield { path: [key], message: `is for a Rice tap; this one is ${tap.fading}` };
  }
}

/** The rules that span several keys of a tapped delay line. Paths begin at the channel. */
export function* tdlProblems(channel: TdlChannel): Generator<Problem> {
  const { profile, taps } = channel;
  if ((profile === undefined) === (taps === undefined)) {
    yield { path: [], message: 'needs either a profile or taps' };
  }
  for (const key of ['dopplerHz', 'delaySpreadNs'] as const) {
    if (channel[key] === undefined || (profile && PROFILES[profile][key] !== undefined)) continue;
    yield {
      path: [key],
      message: `has no effect on ${profile ?? 'a table of taps'}, which sets it for each tap`,
    };
  }
  for (const [i, tap] of (taps ?? []).entries()) {
    for (const { path, message } of tapProblems(tap)) yield { path: ['taps', i, ...path], message };
  }
}
