/** The steps of an import, each with a rough share of the work that comes before it. */
export const IMPORT_STAGES = [
  { text: 'Reading the map', share: 0.05 },
  { text: 'Reading the trace', share: 0.35 },
  { text: 'Placing the traffic on the map', share: 0.65 },
  { text: 'Checking the scene', share: 0.85 },
];
