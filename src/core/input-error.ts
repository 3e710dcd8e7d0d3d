/** Where bad input was found. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  /** A path into a document, such as `links[0].channel`, or a command-line option. */
  key?: string;
}

/** A fault in what the user supplied. Its message is complete: file, place and cause. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    const position = [place.file, place.line, place.column].filter((part) => part !== undefined).join(':');
    super([position, place.key, reason].filter(Boolean).join(': '));
  }
}
