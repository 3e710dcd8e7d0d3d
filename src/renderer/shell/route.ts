import { readonly, ref } from 'vue';

function parse(): { screen: string; parts: string[] } {
  const [screen = '', ...parts] = location.hash.replace(/^#\/?/, '').split('/');
  try {
    return { screen, parts: parts.map(decodeURIComponent) };
  } catch {
    return { screen, parts: [] };
  }
}

const current = ref(parse());
addEventListener('hashchange', () => (current.value = parse()));

/** The address after `#`, so that a reload and the back button keep the place. */
export const route = readonly(current);

export const hrefOf = (screen: string, ...parts: string[]): string =>
  `#/${[screen, ...parts].map(encodeURIComponent).join('/')}`;

export function go(screen: string, ...parts: string[]): void {
  location.hash = hrefOf(screen, ...parts);
  current.value = parse();
}
