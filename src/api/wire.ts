// The messages between the page and the service: JSON text, over a WebSocket or Electron's IPC.
import { z } from 'zod';

export const WIRE_VERSION = 1;
export const MAX_MESSAGE_BYTES = 32 * 2 ** 20;
/** Commands that one client may have running at once. */
export const MAX_OPEN_CALLS = 64;

export const requestSchema = z.union([
  z.object({ id: z.int(), cancel: z.literal(true) }),
  z.object({ id: z.int(), command: z.string().max(100), input: z.unknown().optional() }),
]);
export type Request = z.output<typeof requestSchema>;

export interface Fault {
  kind: 'input' | 'failed' | 'cancelled';
  message: string;
}

export interface Progress {
  /** From 0 to 1, or null where it cannot be known. */
  share: number | null;
  text?: string;
}

export type Reply = { id: number } & ({ result: unknown } | { fault: Fault } | { progress: Progress });

/** What the native menu asks of the page. */
export type MenuAction =
  | { type: 'open' | 'import' | 'save' | 'save-as' | 'undo' | 'redo' | 'play-pause' | 'stop' | 'bypass' }
  | { type: 'shortcuts' }
  | { type: 'open-file'; file: { id: string; name: string } };

/** All that the desktop's preload gives the page, as `window.fadebench`. */
export interface DesktopBridge {
  send(request: string): void;
  onReply(listener: (reply: string) => void): void;
  onMenu(listener: (action: MenuAction) => void): void;
  /** A handle for a file that the user dropped on the page, or null if it has no path. */
  handleOf(file: File): Promise<{ id: string; name: string } | null>;
}
