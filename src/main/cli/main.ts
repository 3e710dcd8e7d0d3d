import { Command, CommanderError } from 'commander';
import { InputError } from '../../core/input-error.ts';
import { productVersion } from '../files/package-root.ts';
import { printable } from './output.ts';

const EXIT = { done: 0, failed: 1, badInput: 2 };

/** In the order of `--help`. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  app: async () => (await import('./app.ts')).addApp,
  serve: async () => (await import('./serve.ts')).addServe,
  run: async () => (await import('./run.ts')).addRun,
  forecast: async () => (await import('./forecast.ts')).addForecast,
  play: async () => (await import('./play.ts')).addPlay,
  apply: async () => (await import('./apply.ts')).addApply,
  import: async () => (await import('./importing.ts')).addImport,
  inspect: async () => (await import('./importing.ts')).addInspect,
  compare: async () => (await import('./compare.ts')).addCompare,
  fit: async () => (await import('./fit.ts')).addFit,
  campaign: async () => (await import('./campaign.ts')).addCampaign,
  validate: async () => (await import('./validate.ts')).addValidate,
  budget: async () => (await import('./budget.ts')).addBudget,
  sensitivity: async () => (await import('./sensitivity.ts')).addSensitivity,
  export: async () => (await import('./export.ts')).addExport,
  convert: async () => (await import('./export.ts')).addConvert,
  estimate: async () => (await import('./estimate.ts')).addEstimate,
  radio: async () => (await import('./radio.ts')).addRadio,
  doctor: async () => (await import('./doctor.ts')).addDoctor,
  calibrate: async () => (await import('./calibrate.ts')).addCalibrate,
  modem: async () => (await import('./modem.ts')).addModem,
  bench: async () => (await import('./bench.ts')).addBench,
  soak: async () => (await import('./soak.ts')).addSoak,
};

const program = new Command('fadebench')
  .description('A real-time geometry-based radio channel emulator and test bench.')
  .version(productVersion())
  .option('--json', 'print one JSON object on standard output')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({
    outputError: (text, write) => write(`fadebench: ${printable(text.replace(/^error: /, ''))}\n`),
  })
  .exitOverride();

// Only the command that is asked for is loaded. The help and "did you mean" need all.
const asked = process.argv.slice(2).find((word) => word !== '--json') ?? '';
const loaders = Object.hasOwn(COMMANDS, asked) ? [COMMANDS[asked]] : Object.values(COMMANDS);
for (const add of await Promise.all(loaders.map((load) => load()))) add(program);

// A reader that has gone, such as `head`, must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  else {
    const cause = error instanceof Error ? error : new Error(String(error));
    console.error(process.env.FADEBENCH_DEBUG ? cause : `fadebench: ${printable(cause.message)}`);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}
