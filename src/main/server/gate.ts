import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';

export interface Refusal {
  status: number;
  reason: string;
}

export interface Admission {
  path: string;
  /** To be set, so that the page needs the token in its address only once. */
  cookie?: string;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export const isLoopback = (address: string): boolean => /^(::ffff:)?127\.|^::1$/.test(address);

/** Decides who is answered: the holder of the token, and in a browser only the bench's own page. */
export class Gate {
  readonly token = randomBytes(24).toString('base64url');
  private readonly names: string[];

  /** `host` is what the user asked to listen on, and `address` what that came to. */
  constructor(host: string, address: string) {
    const machine = isLoopback(address) ? [] : [hostname(), `${hostname()}.local`];
    this.names = ['localhost', host, ...machine].map((name) => name.toLowerCase());
  }

  check({ headers, url: target = '' }: IncomingMessage): Admission | Refusal {
    const address = `http://${headers.host}${target}`;
    if (!/^[\w.:[\]-]+$/.test(headers.host ?? '') || !target.startsWith('/') || !URL.canParse(address))
      return { status: 400, reason: 'This is not an address.' };
    const url = new URL(address);
    // Another site can point its own name at this machine. It cannot do that with a numeric address.
    if (!isIP(url.hostname.replace(/^\[|\]$/g, '')) && !this.names.includes(url.hostname))
      return { status: 403, reason: 'The bench does not answer to this name. Use its numeric address.' };
    const site = headers['sec-fetch-site'] ?? 'none';
    if ((headers.origin ?? url.origin) !== url.origin || (site !== 'none' && site !== 'same-origin'))
      return { status: 403, reason: 'Other sites cannot use the bench. Paste its address into a new tab.' };

    // Browsers share cookies between ports, and one machine may have several benches.
    const prefix = `fadebench-${url.port || 80}=`;
    if (this.isToken(url.searchParams.get('token')))
      return { path: url.pathname, cookie: `${prefix}${this.token}; Path=/; HttpOnly; SameSite=Strict` };
    const cookies = (headers.cookie ?? '').split(/;\s*/).filter((cookie) => cookie.startsWith(prefix));
    if (cookies.some((cookie) => this.isToken(cookie.slice(prefix.length)))) return { path: url.pathname };
    return { status: 403, reason: 'Open the whole address that the bench printed, with its token.' };
  }

  private isToken(text: string | null): boolean {
    return text !== null && timingSafeEqual(digest(text), digest(this.token));
  }
}
