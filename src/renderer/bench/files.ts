import { type Export, type FileHandle, UPLOAD_PIECE_BYTES } from '../../api/app.ts';
import { notify } from '../shell/notices.ts';
import { call, type CallOptions } from './call.ts';
import { desktop } from './transport.ts';

function base64Of(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^.*?,/, ''));
    reader.onerror = () => reject(new Error('The file cannot be read.'));
    reader.readAsDataURL(blob);
  });
}

/** Makes a dropped or chosen file known to the bench: by its path on the desktop, else by uploading it. */
export async function handleOf(file: File, { signal, onProgress }: CallOptions = {}): Promise<FileHandle> {
  const known = await desktop?.handleOf(file);
  if (known) return known;
  const handle = await call('files.beginUpload', { name: file.name, bytes: file.size }, { signal });
  for (let at = 0; at < file.size; at += UPLOAD_PIECE_BYTES) {
    onProgress?.({ share: at / file.size, text: `Uploading ${file.name}` });
    const base64 = await base64Of(file.slice(at, at + UPLOAD_PIECE_BYTES));
    await call('files.upload', { id: handle.id, base64 }, { signal });
  }
  return handle;
}

/** Asks the user for a file. Null if they cancel. */
export async function pickFile(
  title: string,
  extensions: string[],
  options: CallOptions = {},
): Promise<FileHandle | null> {
  if (desktop) return call('files.pick', { title, extensions });
  const input = document.createElement('input');
  Object.assign(input, { type: 'file', accept: extensions.map((extension) => `.${extension}`).join(',') });
  const file = await new Promise<File | undefined>((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  });
  return file ? handleOf(file, options) : null;
}

export function download(url: string, name: string): void {
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
}

/** Hands the result of an export command to the user. */
export function deliver(result: Export | undefined): void {
  if (result && 'url' in result) download(result.url, result.name);
  else if (result) notify(`Saved as ${result.savedTo}`, 'good');
}
