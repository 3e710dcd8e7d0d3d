// Commands that are printed for the user to run. Fadebench itself starts programs without a shell.

const posixWord = (word: string): string =>
  /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/**
 * The program's own parser takes backslashes before a quote as escapes. cmd.exe expands %NAME% even inside
 * quotes, so a percent sign is put outside them, behind a caret.
 */
function cmdWord(word: string): string {
  if (/^[\w.:\\-]+$/.test(word)) return word;
  const quoted = (part: string): string => `"${part.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
  return word.split('%').map(quoted).join('^%');
}

/** One line for cmd.exe on Windows, and for a POSIX shell elsewhere. */
export const commandLine = (words: readonly string[], platform = process.platform): string =>
  words.map(platform === 'win32' ? cmdWord : posixWord).join(' ');
