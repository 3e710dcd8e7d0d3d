import { SaxesParser } from 'saxes';
import { InputError } from '../../core/input-error.ts';
import { parseDecimal } from '../text/number.ts';
import { countOf, oneLine, quote } from '../text/wording.ts';

const MAX_DEPTH = 64;
const MAX_ATTRIBUTES = 1000;
/** Elements, and the items of lists in their attributes. */
const MAX_ITEMS = 10_000_000;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** A start tag, whose attributes are read with errors that say where they are. */
export class XmlElement {
  constructor(
    readonly name: string,
    private readonly attributes: Partial<Record<string, string>>,
    /** The name of the element that holds it; empty for the root. */
    readonly parent: string,
    private readonly whole: { file: string; items: number },
    readonly line: number,
  ) {
    this.countItem();
  }

  fault(reason: string): InputError {
    return new InputError(`<${oneLine(this.name)}> ${reason}`, { file: this.whole.file, line: this.line });
  }

  private countItem(): void {
    if (++this.whole.items > MAX_ITEMS)
      throw this.fault(`is past the limit of ${MAX_ITEMS.toLocaleString('en-US')} elements and points`);
  }

  /** The items of a list between blanks. */
  words(attribute: string): string[] {
    const text = this.optionalText(attribute) ?? '';
    for (const blanks = /\s+/g; blanks.test(text);) this.countItem();
    return text ? text.split(/\s+/) : [];
  }

  optionalText(attribute: string): string | undefined {
    return this.attributes[attribute]?.trim() || undefined;
  }

  text(attribute: string): string {
    const text = this.optionalText(attribute);
    if (text === undefined) throw this.fault(`has no ${attribute}`);
    return text;
  }

  optionalNumber(attribute: string, limit?: number): number | undefined {
    return this.optionalText(attribute) === undefined ? undefined : this.number(attribute, limit);
  }

  /** A number within ± `limit`. */
  number(attribute: string, limit = 1e10): number {
    const text = this.text(attribute);
    const value = parseDecimal(text);
    if (value === undefined) {
      const hint = /\d,\d/.test(text) ? '; write decimals with a point' : '';
      throw this.fault(`has ${attribute}=${quote(text)}, which is not a number${hint}`);
    }
    if (Math.abs(value) > limit) throw this.fault(`has ${attribute}=${quote(text)}, outside ±${limit}`);
    return value;
  }
}

export interface XmlHandlers {
  open(element: XmlElement): void;
  close?(name: string): void;
  comment?(text: string): void;
  text?(text: string, parent: string): void;
}

function explainSyntax(message: string): string {
  const cause = message.replace(/^\d+:\d+: /, '').replace(/\.$/, '');
  if (/entity/.test(cause))
    return `${oneLine(cause)}; write & as &amp; (entities from a DOCTYPE are not expanded)`;
  return oneLine(cause);
}

/** Walks a document without building a tree. Nothing outside it is fetched, and no DOCTYPE entity expanded. */
export function readXml(text: string, file: string, handlers: XmlHandlers): void {
  const parser = new SaxesParser();
  const open: string[] = [];
  const whole = { file, items: 0 };
  let startLine = 1;
  let attributes = 0;
  let ending = false;
  parser.on('error', (error) => {
    const reason = ending
      ? `the XML ends ${open.length ? `inside ${quote(open[open.length - 1])}` : 'early'}; is the file cut short or still being written?`
      : `this is not well-formed XML: ${explainSyntax(error.message)}`;
    throw new InputError(reason, { file, line: parser.line, column: Math.max(1, parser.column) });
  });
  parser.on('opentagstart', () => {
    // The parser has read one character past the name, which may be a line end.
    startLine = parser.column === 0 ? parser.line - 1 : parser.line;
    attributes = 0;
  });
  parser.on('attribute', () => {
    if (++attributes > MAX_ATTRIBUTES)
      throw new InputError(`an element has more than the limit of ${countOf(MAX_ATTRIBUTES, 'attribute')}`, {
        file,
        line: startLine,
      });
  });
  parser.on('opentag', (tag) => {
    const element = new XmlElement(localName(tag.name), tag.attributes, open.at(-1) ?? '', whole, startLine);
    if (open.push(element.name) > MAX_DEPTH) throw element.fault(`is nested more than ${MAX_DEPTH} deep`);
    handlers.open(element);
  });
  parser.on('closetag', () => {
    const name = open.pop() ?? '';
    handlers.close?.(name);
  });
  if (handlers.comment) parser.on('comment', handlers.comment);
  if (handlers.text) parser.on('text', (content) => handlers.text?.(content, open.at(-1) ?? ''));

  // The text is already decoded, and pasting often leaves blank lines above the declaration: blank it out.
  const declaration = /^\s*<\?xml\s[^>]*\?>/.exec(text)?.[0] ?? '';
  parser.write(declaration.replace(/[^\n]/g, ' ')).write(text.slice(declaration.length));
  ending = true;
  parser.close();
}

const HEAD_CHARACTERS = 1 << 18;

/** The root element's name, and the names that follow in the head of the text. Undefined if it is not XML. */
export function peekXml(text: string): { root: string; names: Set<string> } | undefined {
  if (!/^\s*</.test(text)) return undefined;
  const names = new Set<string>();
  const parser = new SaxesParser();
  parser.on('opentagstart', (tag) => names.add(localName(tag.name)));
  // Faults are for the format's reader to report.
  parser.on('error', () => undefined);
  parser.write(text.slice(0, HEAD_CHARACTERS));
  return { root: [...names][0] ?? '', names };
}
