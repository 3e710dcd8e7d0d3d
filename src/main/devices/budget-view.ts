import { type BudgetView, USRP_SETTINGS, type UsrpSettings } from '../../api/devices.ts';
import { LinkBudget } from '../../core/link-budget/budget.ts';

const NOMINAL =
  'a full-scale level is still its nominal value, so absolute levels may be several dB off; measure both';

export function budgetView(settings: UsrpSettings): BudgetView {
  const { digitalGainDb, leastLossDb, mostLossDb, points, overload, warnings } = new LinkBudget(settings);
  const fullScales = ['rxFullScaleDbm', 'txFullScaleDbm'] as const;
  if (fullScales.some((name) => settings[name] === USRP_SETTINGS[name].initial)) warnings.push(NOMINAL);
  return { digitalGainDb, leastLossDb, mostLossDb, points, overload, warnings };
}
