import { Command, CommanderError } from 'commander';
import { InputError } from '../../core/input-error.ts';
import { productVersion } from '../runs/manifest.ts';
import { addApp } from './app.ts';
import { addApply } from './apply.ts';
import { addBench } from './bench.ts';
import { addBudget } from './budget.ts';
import { addCalibrate } from './calibrate.ts';
import { addCampaign } from './campaign.ts';
import { addDoctor } from './doctor.ts';
import { addCompare } from './compare.ts';
import { addEstimate } from './estimate.ts';
import { addFit } from './fit.ts';
import { addExport } from './export.ts';
import { addImport, addInspect } from './importing.ts';
import { addModem } from './modem.ts';
import { printable } from './output.ts';
import { addPlay } from './play.ts';
import { addRadio } from './radio.ts';
import { addRun } from './run.ts';
import { addSensitivity } from './sensitivity.ts';
import { addServe } from './serve.ts';
import { addValidate } from './validate.ts';

const EXIT = { done: 0, failed: 1, badInput: 2 };

const program = new Command('fadebench')
  .description('A real-time geometry-based radio channel emulator and test bench.')
  .version(productVersion())
  .option('--json', 'print one JSON object on standard output')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({
    outputError: (text, write) => write(`fadebench: ${printable(text.replace(/^error: /, ''))}\n`),
  })
  .exitOverride();
for (const add of [
  addApp,
  addServe,
  addRun,
  addPlay,
  addApply,
  addImport,
  addInspect,
  addCompare,
  addFit,
  addCampaign,
  addValidate,
  addBudget,
  addSensitivity,
  addExport,
  addEstimate,
  addRadio,
  addDoctor,
  addCalibrate,
  addModem,
  addBench,
])
  add(program);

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
