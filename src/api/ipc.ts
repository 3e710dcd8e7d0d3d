/**
 * The channels between the preload and the desktop host. The first three carry the id of the page load, because
 * every page counts its requests from 0 and must not take an earlier page's reply for its own.
 */
export const IPC = {
  connect: 'fadebench:connect',
  request: 'fadebench:request',
  reply: 'fadebench:reply',
  menu: 'fadebench:menu',
  grant: 'fadebench:grant',
} as const;

/** The desktop host prints this once its page has loaded, which tells the command line that it has started. */
export const WINDOW_OPEN = 'Fadebench is open.';
