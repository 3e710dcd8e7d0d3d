import { Channel } from '../../src/core/channel.ts';
import { FedTraffic } from '../../src/core/tracking/fed-traffic.ts';
import { Tracker } from '../../src/core/tracking/tracker.ts';
import { decodeState, ENTRY_HEADER_BYTES, stateEntry } from '../../src/formats/feed-log/format.ts';
import { REGION_S, scenarioOf } from '../propagation/support.ts';

const LEAD_S = 0.01;
export const SIZE = { lengthM: 4.6, widthM: 1.85, heightM: 1.5 };

/**
 * A link from a fixed point, or from vehicle `tx`, to vehicle `rx`, which follows `arrivals`: pairs of our time
 * and a frame. `visit` gets each region's time and model. Returns the events.
 */
export function follow(arrivals, durationS, visit, tx = [0, 30]) {
  const carriers = typeof tx === 'string' ? ['rx', tx] : ['rx'];
  const vehicles = carriers.map((id) => ({ id, waypoints: [[0, 0, 0]] }));
  const scenario = scenarioOf({
    tx: typeof tx === 'string' ? { vehicle: tx } : tx,
    rx: { vehicle: 'rx' },
    scene: { vehicles },
  });
  const traffic = new FedTraffic(scenario.scene.vehicles, 50);
  const channel = new Channel(scenario, 0, traffic);
  const events = [];
  let atS = 0;
  const tracker = new Tracker(carriers, (event) => events.push({ ...event, atS }));
  const queue = arrivals.toSorted((a, b) => a[0] - b[0]);
  for (let region = 0, next = 0; (atS = region * REGION_S) < durationS; region++) {
    for (; next === 0 || queue[next]?.[0] + LEAD_S <= atS; next++) {
      if (!tracker.take(queue[next][1], queue[next][0], atS)) continue;
      traffic.apply(decodeState(atS, stateEntry(tracker.stateAt(atS)).subarray(ENTRY_HEADER_BYTES)));
    }
    tracker.watch(atS);
    channel.model.update(channel.middleS(region));
    visit(channel.middleS(region), channel.model);
  }
  return events;
}
