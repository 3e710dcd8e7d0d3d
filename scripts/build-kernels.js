// Compiles each AssemblyScript file to WebAssembly and embeds it in a module, so that the core needs no I/O.
import asc from 'assemblyscript/asc';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../src/core/kernels', import.meta.url));
const FLAGS =
  '-O3 --noAssert --runtime stub --importMemory --enable simd --disableWarning 112 --outFile kernel.wasm';

/** These are built a second time, as NAME-relaxed. */
const WITH_RELAXED_SIMD = ['convolve'];

async function compile(name, outName, ...flags) {
  const args = [`assembly/${name}.ts`, '--baseDir', FOLDER, ...FLAGS.split(' '), ...flags];
  const { error } = await asc.main(args, {
    stderr: process.stderr,
    writeFile: (_, wasm) =>
      writeFileSync(
        join(FOLDER, 'generated', `${outName}.ts`),
        `export default '${Buffer.from(wasm).toString('base64')}';\n`,
      ),
  });
  if (error) process.exit(1);
}

export async function buildKernels(names = []) {
  const files = readdirSync(join(FOLDER, 'assembly')).filter((file) => file.endsWith('.ts'));
  mkdirSync(join(FOLDER, 'generated'), { recursive: true });
  for (const name of names.length > 0 ? names : files.map((file) => basename(file, '.ts'))) {
    await compile(name, name);
    if (WITH_RELAXED_SIMD.includes(name)) await compile(name, `${name}-relaxed`, '--enable', 'relaxed-simd');
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildKernels(process.argv.slice(2));
