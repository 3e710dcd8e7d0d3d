import type { FeedScene, FeedView, Mount } from '../../api/feeds.ts';

export type FedVehicle = FeedView['vehicles'][number];

/** An antenna with its binding applied. `own` is where the scenario puts it. */
export type End = FeedScene['ends'][number] & { own: Mount; isBound: boolean };

export const carrierOf = (vehicles: readonly FedVehicle[], to: Mount): FedVehicle | undefined =>
  vehicles.find(({ id }) => id === to) ?? vehicles.find(({ name }) => name === to);
