import type { Command } from 'commander';

const TERMINAL_MS = 100;
const LOG_MS = 2000;

/** On one line, and with nothing that a terminal would obey. */
export const printable = (text: string): string => text.trim().replace(/\s*\p{Cc}+\s*/gu, ' ');

export const percent = (share: number | null | undefined): string =>
  typeof share === 'number' ? `${(100 * share).toFixed(1)} %` : '–';

export const dbm = (level: number | null | undefined): string =>
  typeof level === 'number' ? `${level.toFixed(1)} dBm` : '–';

/** A cell keeps the spaces with which it begins. */
export function table(given: readonly (readonly string[])[]): string {
  const rows = given.map((row) => row.map((cell) => ' '.repeat(cell.search(/[^ ]|$/)) + printable(cell)));
  const widths = rows.reduce<number[]>(
    (most, row) =>
      Object.assign(
        most,
        row.map((cell, i) => Math.max(cell.length, most[i] ?? 0)),
      ),
    [],
  );
  return rows
    .map((row) =>
      row
        .map((cell, i) => cell.padEnd(widths[i]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** The result on standard output: as JSON if that was asked for. */
export function printResult(command: Command, result: object, text: () => string): void {
  console.log(command.optsWithGlobals().json ? JSON.stringify(result) : text());
}

/** A live line on standard error. Into a file or a pipe it writes a whole line now and then. */
export class Progress {
  private shownMs = -Infinity;
  private readonly live = process.stderr.isTTY;

  update(line: () => string): void {
    if (performance.now() - this.shownMs < (this.live ? TERMINAL_MS : LOG_MS)) return;
    this.shownMs = performance.now();
    const text = printable(line());
    process.stderr.write(
      this.live ? `\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${text}\n`,
    );
  }

  /** A line that stays. */
  say(line: string): void {
    this.clear();
    console.error(printable(line));
  }

  warn(warnings: readonly string[]): void {
    for (const warning of warnings) this.say(`warning: ${warning}`);
  }

  clear(): void {
    if (this.live) process.stderr.write('\r\x1b[K');
  }
}
