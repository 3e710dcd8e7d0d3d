// Compiles each AssemblyScript file to WebAssembly and embeds it in a module, so that the core needs no I/O.
import asc from 'assemblyscript/asc';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../src/core/kernels', import.meta.url));
const FLAGS =
  '-O3 --noAssert --runtime stub --importMemory --enable simd --disableWarning 112 --outFile kernel.wasm';

export async function buildKernels(names = []) {
  const files = readdirSync(join(FOLDER, 'assembly')).filter((file) => file.endsWith('.ts'));
  mkdirSync(join(FOLDER, 'generated'), { recursive: true });
  for (const file of names.length > 0 ? names.map((name) => `${name}.ts`) : files) {
    const { error } = await asc.main([`assembly/${file}`, '--baseDir', FOLDER, ...FLAGS.split(' ')], {
      stderr: process.stderr,
      writeFile: (_, wasm) =>
        writeFileSync(
          join(FOLDER, 'generated', file),
          `export default '${Buffer.from(wasm).toString('base64')}';\n`,
        ),
    });
    if (error) process.exit(1);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildKernels(process.argv.slice(2));
