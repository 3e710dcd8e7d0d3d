export interface Check {
  name: string;
  /** A check is skipped where this run cannot tell. */
  outcome: 'passed' | 'failed' | 'skipped';
  found: string;
}

export const judged = (name: string, holds: boolean, found: string): Check => ({
  name,
  outcome: holds ? 'passed' : 'failed',
  found,
});

export const skipped = (name: string, found: string): Check => ({ name, outcome: 'skipped', found });

/** A run is cut into so many equal stretches, to compare its start with the rest. */
export const STRETCHES = 10;

export const stretchAt = (share: number): number =>
  Math.max(0, Math.min(STRETCHES - 1, Math.floor(share * STRETCHES)));
