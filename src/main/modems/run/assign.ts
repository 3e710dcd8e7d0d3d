import type { ModemSetup } from '../../../api/modems.ts';
import { InputError } from '../../../core/input-error.ts';
import { listOf, quote } from '../../../formats/text/wording.ts';
import type { Plan } from '../../engine/plan.ts';

export interface Assignment {
  /** With the scenario's frame rate, unless it has its own. */
  setup: ModemSetup;
  link: number;
  isFirstOnLink: boolean;
}

export const isSoftware = ({ transport }: ModemSetup): boolean => transport.kind === 'software';

/** Gives each modem its link. */
export function assignLinks(setups: readonly ModemSetup[], { links }: Plan['scenario']): Assignment[] {
  if (setups.some(isSoftware) && !setups.every(isSoftware))
    throw new InputError('a run takes either real modems or the software modem, not both');
  const ids = links.map(({ id }) => id);
  const named = setups.filter(({ role }) => role === 'receiver').map(({ link }) => link);
  const heard = new Set<number>();
  return setups.map((setup) => {
    const free = ids.findIndex((id, i) => !heard.has(i) && !named.includes(id));
    const link = setup.link ? ids.indexOf(setup.link) : Math.max(0, free);
    if (link < 0) {
      const reason = `the scenario has no link ${quote(setup.link ?? '')}; it has ${listOf(ids)}`;
      throw new InputError(reason, { key: `modem ${setup.name}` });
    }
    if (setup.role === 'sender')
      return { setup: { ...setup, framesPerSecond: undefined }, link, isFirstOnLink: false };
    const isFirstOnLink = !heard.has(link);
    heard.add(link);
    return {
      setup: { ...setup, framesPerSecond: setup.framesPerSecond ?? links[link].modem.framesPerSecond },
      link,
      isFirstOnLink,
    };
  });
}
