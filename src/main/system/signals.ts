/** The requests to end. Windows raises SIGHUP when the console closes and SIGBREAK at Ctrl-Break, and no SIGTERM. */
export const stopSignals = (platform = process.platform): NodeJS.Signals[] =>
  platform === 'win32' ? ['SIGINT', 'SIGBREAK', 'SIGHUP'] : ['SIGINT', 'SIGTERM', 'SIGHUP'];
