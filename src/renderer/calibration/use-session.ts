import { shallowReactive } from 'vue';
import type { CalibrationView, Correction, Corrections, PerLine } from '../../api/calibration.ts';
import { NO_CORRECTIONS } from '../../api/calibration.ts';
import { call } from '../bench/call.ts';
import { usePoll } from '../bench/poll.ts';
import { notifyError } from '../shell/notices.ts';

const READ_MS = 250;
const IDLE_MS = 1000;

export interface Session {
  /** Undefined until the bench has said whether a radio is open. */
  view: CalibrationView | null | undefined;
  /** As the controls show them: ahead of the radio while changes are on their way. */
  corrections: Corrections;
  readonly meterError: string | null;
  show(view: CalibrationView | null): void;
  adjust(changes: PerLine<Correction>, continued?: boolean): void;
  /** Resolves when the radio has every change. */
  settled(): Promise<void>;
  /** Runs a command after the changes before it, and shows its result or its error. */
  act(command: () => Promise<CalibrationView | null>): Promise<boolean>;
}

export function useSession(): Session {
  let unsent: { corrections: PerLine<Correction>; continued: boolean } | undefined;
  let sending: Promise<void> | undefined;

  // A held key or a drag outruns a meter, so only the newest value follows the one under way.
  async function send(): Promise<void> {
    while (unsent) {
      const change = unsent;
      unsent = undefined;
      await call('calibration.adjust', change).then(session.show, notifyError);
    }
    sending = undefined;
  }

  const meterError = usePoll(
    () => (session.view ? READ_MS : IDLE_MS),
    async () => {
      if (sending) return;
      const view = await call('calibration.read', {}).catch(async (error: unknown) => {
        session.show(await call('calibration.view', {}));
        throw error;
      });
      session.show(view);
    },
  );

  const session: Session = shallowReactive<Session>({
    view: undefined,
    corrections: NO_CORRECTIONS,
    get meterError() {
      return session.view ? meterError.value : null;
    },
    show(view) {
      session.view = view;
      if (view && !sending) session.corrections = view.corrections;
    },
    adjust(changes, continued = false) {
      session.corrections = { ...session.corrections, ...changes };
      unsent = { continued, ...unsent, corrections: { ...unsent?.corrections, ...changes } };
      sending ??= send();
    },
    settled: async () => sending,
    async act(command) {
      await sending;
      try {
        session.show(await command());
        return true;
      } catch (error) {
        notifyError(error);
        return false;
      }
    },
  });
  return session;
}
