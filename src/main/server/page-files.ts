// The built page, as both hosts serve it.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { packagePath } from '../files/package-root.ts';

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // ECharts styles its tooltips inline.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Referrer-Policy': 'no-referrer',
  'Permissions-Policy': 'camera=(), microphone=(), geolocation=()',
  'Cache-Control': 'no-store',
};

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** Nothing is decoded and no name starts with a dot, so no path leads out of the page's folder. */
const PLAIN_PATH = /^(\/[\w-][\w.-]*)+$/;

export interface PageFile {
  body: Uint8Array<ArrayBuffer>;
  type: string;
}

export async function pageFile(urlPath: string): Promise<PageFile | undefined> {
  const path = urlPath === '/' ? '/index.html' : urlPath;
  const type = TYPES[extname(path)];
  if (!type || !PLAIN_PATH.test(path)) return undefined;
  const body = await readFile(packagePath('out', 'renderer', path)).catch(() => undefined);
  return body && { body: new Uint8Array(body), type };
}
