// Sends a carrier through two paths, and prints the fading that their beat makes.
import { createChannel } from 'fadebench';

const channel = createChannel({
  version: 1,
  radio: { carrierHz: 5.9e9, bandwidthHz: 10e6 },
  links: [
    {
      channel: {
        model: 'paths',
        paths: [
          { delayNs: 0, dopplerHz: 300, gainDb: 0 },
          { delayNs: 137.5, dopplerHz: -200, gainDb: -6 },
        ],
      },
    },
  ],
});

const sampleAt = (timeMs) => Math.round((timeMs / 1000) * channel.sampleRateHz);
const carrier = new Float32Array(2 * sampleAt(3)).map((_, i) => (i % 2 === 0 ? 1 : 0));
const { output } = channel.apply(carrier);

console.log('time_ms,level_db');
for (let timeMs = 0.25; timeMs <= 2; timeMs += 0.25) {
  const i = 2 * sampleAt(timeMs);
  console.log(`${timeMs},${(20 * Math.log10(Math.hypot(output[i], output[i + 1]))).toFixed(3)}`);
}
