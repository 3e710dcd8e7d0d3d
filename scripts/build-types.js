// Writes the library's declarations: those of its entry, and of the files that they name.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';

// An import would first scan all 9 MB of it for its exports.
const ts = createRequire(import.meta.url)('typescript');

const OPTIONS = {
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts'],
  types: [],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  strict: true,
  // `npm run typecheck` checks.
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  rootDir: 'src/core',
  outDir: 'out/types',
};

export function buildTypes() {
  const files = new Set([resolve('src/core/index.ts')]);
  const program = ts.createProgram([...files], OPTIONS);
  rmSync(OPTIONS.outDir, { recursive: true, force: true });
  for (const file of files) {
    const { emitSkipped } = program.emit(program.getSourceFile(file), (path, text) => {
      for (const { fileName } of ts.preProcessFile(text).importedFiles)
        if (fileName.startsWith('.')) files.add(resolve(dirname(file), fileName));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    });
    if (emitSkipped) throw new Error(`${file} gives no declarations; see "npm run typecheck"`);
  }
}
