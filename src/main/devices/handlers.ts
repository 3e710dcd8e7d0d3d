import type { deviceCommands, RadioSetup, SetupView } from '../../api/devices.ts';
import { isActive } from '../../api/live.ts';
import { InputError } from '../../core/input-error.ts';
import { parseRadio } from '../radios/address.ts';
import type { Handlers } from '../service/handlers.ts';
import type { Service } from '../service/service.ts';
import { budgetView } from './budget-view.ts';
import { checkMachine } from './machine-checks.ts';
import { checkRadio } from './radio-checks.ts';
import { readRadioSetup, writeRadioSetup } from './setup-store.ts';

const viewOf = (setup: RadioSetup): SetupView => ({
  setup,
  kind: parseRadio(setup.address, 'Address').kind,
  budget: budgetView(setup.usrp),
});

export const deviceHandlers = ({ home, live }: Service): Handlers<typeof deviceCommands> => ({
  'devices.setup': async () => viewOf(await readRadioSetup(home)),
  'devices.save': async (setup) => {
    const view = viewOf(setup);
    await writeRadioSetup(home, setup);
    return view;
  },
  'devices.budget': ({ usrp }) => budgetView(usrp),
  'devices.check': async ({ probe }) => {
    if (!probe) return checkMachine(home);
    if (isActive(live.state)) throw new InputError('a run is using the radio; stop it first');
    const { address, usrp } = await readRadioSetup(home);
    return checkRadio(parseRadio(address, 'Address'), usrp, home);
  },
});
