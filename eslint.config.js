import js from '@eslint/js';
import { builtinModules } from 'node:module';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

const folders = (...names) => ({
  regex: `^\\.\\.?/(.*/)?(${names.join('|')})/`,
  message: 'Imports point one way: hosts → engine and drivers → formats → core; renderer → api.',
});
const node = {
  regex: `^(node:.*|${builtinModules.join('|')}|dgram-as-promised|ws)$`,
  message: 'I/O belongs in src/main.',
};
const electron = {
  regex: '^electron(/.*)?$',
  message: 'Only the desktop host and the preload use Electron.',
};
const hosts = ['cli', 'server', 'desktop'];

const forbid = (files, ...patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const syntax = (selector, message) => ({ selector, message });
const programs = 'CallExpression[callee.name=/^(spawn|execFile|run)(Sync)?$/]';
// A selector's pattern cannot hold a slash.
const systemPath = String.raw`/^(\x2f(dev|proc|sys|tmp)|file:\x2f)\x2f/`;
const posixOnly = [
  syntax(
    'ImportDeclaration[source.value=/^node:fs/] > ImportSpecifier[imported.name="rename"]',
    'Windows refuses to rename a file that is open anywhere; use system/move.ts.',
  ),
  syntax(
    'ImportDeclaration[source.value="node:child_process"] > ImportSpecifier[imported.name=/^exec(Sync)?$/]',
    'Shells differ; start the program itself.',
  ),
  syntax(
    `${programs} > Literal:first-child[value=/^(sh|bash|flock|npm|npx)$/]`,
    'Windows cannot start this.',
  ),
  syntax(
    `:matches(Literal[value=${systemPath}], TemplateElement[value.raw=${systemPath}])`,
    'This path is not on every system.',
  ),
  syntax(
    'MemberExpression[property.name="pathname"]:has(MetaProperty)',
    "A file URL's pathname is no path on Windows; use fileURLToPath.",
  ),
  syntax('Literal[value=/^SIG(?!KILL$)[A-Z12]{3,6}$/]', 'Windows lacks most signals; see system/signals.ts.'),
];
/** These ask which system they are on, or do without what is missing. */
const knowTheSystem = [
  'src/main/system/*',
  'src/main/devices/machine-checks.ts',
  'src/main/modems/software/terminal.ts',
  'src/main/modems/transports/{command,serial}.ts',
];

export default typescript.config(
  { ignores: ['out', 'runs', 'src/core/kernels/generated'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  vue.configs['flat/essential'],
  {
    files: ['**/*.vue'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: typescript.parser } },
    // Users' text stays text.
    rules: { 'vue/no-v-html': 'error' },
  },
  {
    files: ['src/**/*.{ts,vue}', 'bench/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['{src/main,src/preload,bin,scripts,bench}/**/*.{js,ts}'],
    ignores: knowTheSystem,
    rules: { 'no-restricted-syntax': ['error', ...posixOnly] },
  },
  forbid('src/core/**', node, electron, folders('formats', 'api', 'main', 'preload', 'renderer')),
  forbid('src/formats/**', node, electron, folders('api', 'main', 'preload', 'renderer')),
  forbid('src/api/**', node, electron, folders('formats', 'main', 'preload', 'renderer')),
  forbid('src/main/**', electron, folders('preload', 'renderer', ...hosts)),
  forbid('src/main/{cli,server}/**', electron, folders('preload', 'renderer', 'desktop')),
  forbid('src/main/desktop/**', folders('preload', 'renderer', 'cli')),
  forbid('src/preload/**', node, folders('core', 'formats', 'main', 'renderer')),
  forbid('src/renderer/**', node, electron, folders('core', 'formats', 'main', 'preload')),
  {
    files: ['src/core/**', 'src/formats/**'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document', 'performance', 'console'],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Every random process has its own seeded Random.' },
      ],
    },
  },
);
