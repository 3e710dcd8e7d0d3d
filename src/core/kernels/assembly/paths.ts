// One module, so that paths are traced and projected in the same memory.
export { accumulate, locate } from './paths/project';
export { addLeg, finishPaths } from './paths/trace';
