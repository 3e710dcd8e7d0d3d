// One module, so that paths are traced and projected in the same memory.
export { accumulate, spread } from './paths/accumulate';
export { locate } from './paths/locate';
export { tracePaths, turnGains } from './paths/trace';
