import { resolve } from 'node:path';
import { ADDRESS_FORMS, modemSchema, type ModemSetup } from '../../api/modems.ts';
import { InputError } from '../../core/input-error.ts';
import { quote } from '../../formats/text/wording.ts';
import { checkModem, modemNamed, readModems } from './store.ts';

function transportOf(address: string): object | undefined {
  const [, kind, rest = ''] = /^(serial|udp|tcp|file|command|software)(?::(.*))?$/s.exec(address) ?? [];
  if (kind === 'software') return { kind, speaks: rest || undefined };
  if (kind === 'command') return { kind, command: rest };
  if (kind === 'file') return { kind, path: rest && resolve(rest) };
  if (kind === 'udp' || kind === 'tcp') {
    const [, host, port] = /^(?:\/\/)?(?:\[?(.*?)\]?:)?(\d+)$/.exec(rest) ?? [];
    return port ? { kind, host: host || (kind === 'tcp' ? '' : undefined), port: Number(port) } : undefined;
  }
  if (kind !== 'serial' && !/^(\/dev\/|COM\d)/i.test(address)) return undefined;
  const [, path, baud] = /^(.*?)(?:@(\d+))?$/s.exec(kind ? rest : address) as string[];
  return { kind: 'serial', path, baudRate: baud ? Number(baud) : undefined };
}

/** A modem from its address, or a stored one from its name, with some settings replaced. */
export async function resolveModem(
  text: string,
  home: string,
  settings: Partial<ModemSetup> = {},
  fallbackName = 'modem',
): Promise<ModemSetup> {
  const stored = await readModems(home);
  const transport = stored.some(({ name }) => name === text) ? undefined : transportOf(text);
  if (!transport && !modemSchema.shape.name.safeParse(text).success)
    throw new InputError(`${quote(text)} is not a modem's address; use ${ADDRESS_FORMS}`);
  const base: Partial<ModemSetup> = transport ? { name: fallbackName } : modemNamed(stored, text);
  const given = Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  const mapping = { ...base.mapping, ...settings.mapping };
  const { data, error } = modemSchema.safeParse({ transport, ...base, ...given, mapping });
  if (!data)
    throw new InputError(error.issues[0].message, {
      key: `${quote(text)}: ${error.issues[0].path.join('.')}`,
    });
  checkModem(data);
  return data;
}
