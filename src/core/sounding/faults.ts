export const DELAY_FAULT_NS = 2;
export const DROP_EVERY = 100;

/** Faults that can be put into the emulator on purpose, to show that the check finds them. */
export const FAULTS = {
  basis: 'half the basis functions',
  delay: `every path ${DELAY_FAULT_NS} ns late`,
  doppler: 'the sign of every Doppler shift flipped',
  frames: `one frame in ${DROP_EVERY} dropped`,
};
export type Fault = keyof typeof FAULTS;
