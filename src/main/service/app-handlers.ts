import type { appCommands } from '../../api/app.ts';
import { WIRE_VERSION } from '../../api/wire.ts';
import { InputError } from '../../core/input-error.ts';
import { productVersion } from '../files/package-root.ts';
import type { Handlers } from './handlers.ts';
import type { Service } from './service.ts';

export const appHandlers = ({ home, files, settings }: Service): Handlers<typeof appCommands> => ({
  'app.info': () => ({
    ...{ version: productVersion(), wireVersion: WIRE_VERSION, home, warnings: settings.warnings },
    host: files.dialogs ? 'desktop' : 'server',
    theme: settings.values.theme,
    operator: settings.values.operator,
  }),
  'app.prefer': (changes) => settings.update(changes),
  'files.pick': async ({ title, extensions }) => {
    if (!files.dialogs) throw new InputError('only the desktop has a file dialog; upload the file');
    const path = await files.dialogs.pickFile(title, extensions);
    return path === undefined ? null : files.grant(path);
  },
  'files.beginUpload': ({ name, bytes }) => files.beginUpload(name, bytes),
  'files.upload': ({ id, base64 }) => files.upload(id, Buffer.from(base64, 'base64')),
});
