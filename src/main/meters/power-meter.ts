import type { LinePlan, Reading, View } from '../../core/calibration/line-plan.ts';

/** Whatever tells how strong the lines beside a tone are. Calls are made one at a time. */
export interface PowerMeter {
  readonly name: string;
  readonly view: View;
  /** Measures anew, and gives every line of the plan. After a rejection it can be asked again. */
  read(plan: LinePlan): Promise<Reading>;
  close(): Promise<void>;
}
