// One module, so that paths are traced and projected in the same memory.
export { accumulate, locate } from './paths/project';
export { tracePaths } from './paths/trace';
