// Compiles each AssemblyScript file to WebAssembly and embeds it in a module, so that the core needs no I/O.
import asc from 'assemblyscript/asc';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('../src/core/kernels', import.meta.url)));
const flags =
  '-O3 --noAssert --runtime stub --importMemory --enable simd --disableWarning 112 --outFile kernel.wasm'.split(
    ' ',
  );
const asked = process.argv.slice(2);
const all = readdirSync('assembly').flatMap((file) => (file.endsWith('.ts') ? [file.slice(0, -3)] : []));

mkdirSync('generated', { recursive: true });
for (const name of asked.length > 0 ? asked : all) {
  const { error } = await asc.main([`assembly/${name}.ts`, ...flags], {
    stderr: process.stderr,
    writeFile: (_, wasm) =>
      writeFileSync(`generated/${name}.ts`, `export default '${Buffer.from(wasm).toString('base64')}';\n`),
  });
  if (error) process.exit(1);
}
