// Builds the WebAssembly kernels, then everything under out/.
import { build } from 'electron-vite';
import { fileURLToPath } from 'node:url';
import { markBuilt } from './build-stamp.js';
import { buildKernels } from './build-kernels.js';
import { buildTypes } from './build-types.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
await buildKernels();
await build({ logLevel: 'warn', ignoreConfigWarning: true });
buildTypes();
markBuilt();
