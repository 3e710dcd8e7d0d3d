import type { ScenarioInput } from '../../core/scenario/schema.ts';
import { isRecord } from '../record.ts';
import { formatScenario } from './write.ts';

export interface Span {
  start: number;
  end: number;
}

const PLAIN_TEXT = /^(?!(true|false|null|yes|no|on|off|y|n)$)[a-z][\w-]*( [\w-]+)*$/i;
const COMMA_NEXT = /(?:\s|#.*)*(,[ \t]*)/y;

/** Changes to a YAML or JSON text, written in its own style and applied all at once. */
export class TextEdits {
  /** Where lists start that must change but were skimmed. */
  readonly unparsed = new Set<number>();
  private readonly edits: (Span & { text: string })[] = [];
  private readonly newline: string;
  private readonly isJson: boolean;

  constructor(readonly text: string) {
    this.newline = text.includes('\r\n') ? '\r\n' : '\n';
    this.isJson = /^\s*\{\s*"/.test(text);
  }

  replace({ start, end }: Span, text: string): void {
    this.edits.push({ start, end, text });
  }

  insert(at: number, text: string): void {
    this.replace({ start: at, end: at }, text);
  }

  /** At one place, text goes in in the order in which it was given. */
  apply(): string {
    let [result, done] = ['', 0];
    for (const { start, end, text } of this.edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.text.slice(done, Math.max(done, start)) + text;
      done = Math.max(done, end);
    }
    return result + this.text.slice(done);
  }

  inline(value: unknown): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.inline(item)).join(', ')}]`;
    if (isRecord(value)) {
      const pairs = Object.entries(value).map(([key, item]) => this.inlinePair(key, item));
      return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
    }
    if (typeof value === 'string' && !this.isJson && PLAIN_TEXT.test(value)) return value;
    return JSON.stringify(value).replace(
      /[\u007f-\u00a0\u2028\u2029\ufeff\ufffe\uffff]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  }

  inlinePair(key: string, value: unknown): string {
    return `${this.inline(key)}: ${this.inline(value)}`;
  }

  pairLines(key: string, value: unknown): string[] {
    if (typeof value !== 'object') return [this.inlinePair(key, value)];
    return formatScenario({ [key]: value } as Partial<ScenarioInput> as ScenarioInput)
      .trimEnd()
      .split('\n');
  }

  itemLines(value: unknown): string[] {
    if (!isRecord(value)) return [`- ${this.inline(value)}`];
    return this.pairLines('items', [value])
      .slice(1)
      .map((line) => line.slice(2));
  }

  /** Whole lines below the one that holds `at`, indented like the text at `like`. */
  addLinesBelow(at: number, like: number, lines: string[]): void {
    const lead = this.lineBreakTo(like);
    this.insert(this.lineEnd(at), lines.map((line) => lead + line).join(''));
  }

  addLinesBefore(at: number, lines: string[]): void {
    this.insert(at, lines.map((line) => line + this.lineBreakTo(at)).join(''));
  }

  /** With the comment at its end. A dash in front of it stays. */
  removeLines({ start, end }: Span): void {
    const above = this.lineStart(start) - 1;
    const from = above - Number(this.text[above - 1] === '\r');
    const inPlace = above < 0 || !this.beginsLine(start);
    const dashEnd = this.text[start - 1] === ' ' ? start - 1 : start;
    this.replace({ start: inPlace ? dashEnd : from, end: this.lineEnd(end) }, '');
  }

  /** An entry between brackets, with its comma, and with its line if it has one to itself. */
  removeEntry(entry: Span): void {
    const comma = this.commaAfter(entry.end);
    const end = comma?.start === entry.end ? comma.end : entry.end;
    if (comma && end !== comma.end) this.replace(comma, '');
    const endsLine = /^\s*(#.*)?$/.test(this.text.slice(end, this.lineEnd(end)));
    if (endsLine && this.beginsLine(entry.start)) this.removeLines({ start: entry.start, end });
    else this.replace({ start: entry.start, end }, '');
  }

  commaAfter(at: number): Span | undefined {
    COMMA_NEXT.lastIndex = at;
    const comma = COMMA_NEXT.exec(this.text)?.[1];
    return comma ? { start: COMMA_NEXT.lastIndex - comma.length, end: COMMA_NEXT.lastIndex } : undefined;
  }

  /** What stands between the entry at `at` and a new neighbour. */
  separatorLike(at: number): string {
    return this.beginsLine(at) ? `,${this.lineBreakTo(at)}` : ', ';
  }

  private lineBreakTo(at: number): string {
    return this.newline + ' '.repeat(at - this.lineStart(at));
  }

  private beginsLine(at: number): boolean {
    return this.text.slice(this.lineStart(at), at).trim() === '';
  }

  private lineStart(at: number): number {
    return at === 0 ? 0 : this.text.lastIndexOf('\n', at - 1) + 1;
  }

  private lineEnd(at: number): number {
    const end = this.text.indexOf('\n', at);
    return end < 0 ? this.text.length : end - Number(this.text[end - 1] === '\r');
  }
}
