import { z } from 'zod';
import { takes } from './define.ts';

export const UPLOAD_PIECE_BYTES = 2 ** 20;
export const MAX_UPLOAD_BYTES = 2 ** 30;

export const fileIdSchema = z.string().min(1).max(300);

/** A file that the user has chosen. The page never names a path. */
export interface FileHandle {
  id: string;
  name: string;
}

/** Where an export went: to the path that the user chose, or to a download. Null if they cancelled. */
export type Export = { savedTo: string } | { url: string; name: string } | null;

export interface AppInfo {
  version: string;
  wireVersion: number;
  host: 'desktop' | 'server';
  /** The folder of scenarios, runs and settings. */
  home: string;
}

const theme = z.enum(['system', 'light', 'dark']);
const operator = z.string().max(200);

export interface Preferences {
  theme: z.output<typeof theme>;
  operator: string;
}

export const preferencesSchema = z.object({ theme, operator });

export const appCommands = {
  'app.info': takes(z.object({})).gives<AppInfo & Preferences & { warnings: string[] }>(),
  'app.prefer': takes(preferencesSchema.partial()).gives(),
  /** The desktop's native dialog. */
  'files.pick': takes(
    z.object({ title: z.string().max(100), extensions: z.array(z.string().regex(/^\w{1,12}$/)).max(20) }),
  ).gives<FileHandle | null>(),
  'files.beginUpload': takes(
    z.object({ name: z.string().min(1).max(255), bytes: z.int().min(0) }),
  ).gives<FileHandle>(),
  'files.upload': takes(
    z.object({ id: fileIdSchema, base64: z.string().max(2 * UPLOAD_PIECE_BYTES) }),
  ).gives(),
};
