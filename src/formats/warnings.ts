import { listOf, quote } from './text/wording.ts';

const EXAMPLES = 3;
const MAX_CAUSES = 100;

/** Gathers what a reader skipped or assumed: one warning for each cause, with a count and examples. */
export class Warnings {
  private readonly causes = new Map<string, { count: number; examples: string[] }>();

  constructor(private readonly file: string) {}

  /** `example` is the id of what it concerns. Without one, the cause is told as it is. */
  add(cause: string, example?: string): void {
    if (this.causes.size >= MAX_CAUSES && !this.causes.has(cause)) cause = 'further warnings are left out';
    const entry = this.causes.get(cause) ?? { count: 0, examples: [] };
    this.causes.set(cause, entry);
    if (example !== undefined && entry.count++ < EXAMPLES) entry.examples.push(quote(example));
  }

  list(): string[] {
    return [...this.causes].map(([cause, { count, examples }]) => {
      const cases = count > 0 ? `: ${count} (${listOf(examples)}${count > EXAMPLES ? ', …' : ''})` : '';
      return `${this.file}: ${cause}${cases}`;
    });
  }
}
