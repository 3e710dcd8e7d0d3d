// Drivers and decoders are loaded on demand, so that other commands start without them.
import { type Command, Option } from 'commander';
import { ADDRESS_FORMS, describeTransport, SPOKEN_FORMATS } from '../../api/modems.ts';
import { homeFolder } from '../files/home.ts';
import { parseDuration, parseNonEmpty, SCENARIO_HELP, seedOption } from './arguments.ts';
import { homeOption } from './home-flag.ts';
import { addMappingOptions, addModemOptions, type ModemFlags, settingsOf } from './modem-flags.ts';
import { printResult, table } from './output.ts';

const actions = (): Promise<typeof import('./modem-actions.ts')> => import('./modem-actions.ts');
const store = (): Promise<typeof import('../modems/store.ts')> => import('../modems/store.ts');

async function list(flags: ModemFlags, command: Command): Promise<void> {
  const { listSerialPorts } = await import('../modems/transports/serial.ts');
  const [modems, ports] = [await (await store()).readModems(homeFolder(flags.home)), await listSerialPorts()];
  const rows = [
    ...modems.map(({ name, transport, format }) => [
      'Modem',
      name,
      describeTransport(transport),
      format ?? '',
    ]),
    ...ports.map(({ path, description }) => ['Port', path, description]),
  ];
  printResult(
    command,
    { modems, ports },
    () => table(rows) || 'No modem is set up, and no serial port was found.',
  );
}

async function add(
  name: string,
  address: string,
  flags: ModemFlags & { force?: boolean },
  command: Command,
): Promise<void> {
  const { resolveModem } = await import('../modems/address.ts');
  const home = homeFolder(flags.home);
  const setup = await resolveModem(address, home, { ...settingsOf(flags), name });
  await (await store()).saveModem(home, setup, flags.force ? name : undefined);
  printResult(command, setup, () => table([[name, describeTransport(setup.transport)]]));
}

async function remove(name: string, flags: ModemFlags, command: Command): Promise<void> {
  await (await store()).removeModem(homeFolder(flags.home), name);
  printResult(command, { removed: name }, () => `Removed ${name}.`);
}

export function addModem(program: Command): void {
  const modem = program.command('modem').description('set up, listen to and imitate 802.11p modems');
  modem
    .command('list')
    .description('list the stored modems and the serial ports')
    .addOption(homeOption())
    .action(list);
  addModemOptions(modem.command('add'))
    .description('store a modem, for the app and for run --modem NAME')
    .argument('<name>')
    .argument('<address>', ADDRESS_FORMS)
    .option('--link <id>', "the scenario's link that it receives")
    .option('--console-only', 'a sending modem, which only gets its start and stop commands')
    .option('--force', 'replace a modem of this name')
    .addOption(homeOption())
    .action(add);
  modem
    .command('remove')
    .description('forget a stored modem')
    .argument('<name>')
    .addOption(homeOption())
    .action(remove);
  addModemOptions(modem.command('listen'))
    .description('show RSSI and PER of what a modem hears, without a run')
    .argument('<modem>', `a stored modem's name, or ${ADDRESS_FORMS}`)
    .option('--duration <s>', 'default: until Ctrl-C', parseDuration)
    .addOption(homeOption())
    .action(async (text, flags, command) => (await actions()).listen(text, flags, command));
  addMappingOptions(modem.command('read'))
    .description('like inspect for a receiver log, with a column mapping or a pattern')
    .argument('<file>')
    .option('--frames', 'print every record as CSV instead')
    .action(async (file, flags, command) => (await actions()).read(file, flags, command));
  modem
    .command('emulate')
    .description("play a scenario, and speak the software modem's frames on a pseudo-terminal")
    .argument('<scenario>', SCENARIO_HELP)
    .addOption(new Option('--format <name>', 'what it speaks').choices(SPOKEN_FORMATS).default('esp32'))
    .option('--link <path>', 'also make a symbolic link of this name to the terminal', parseNonEmpty)
    .option('--duration <s>', "replace the scenario's duration", parseDuration)
    .option('--once', 'end with the scenario (default: repeat it until Ctrl-C)')
    .addOption(seedOption())
    .action(async (scenario, flags, command) => (await actions()).emulate(scenario, flags, command));
}
