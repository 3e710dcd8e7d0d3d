import { EsminiReader } from '../../formats/osi/esmini.ts';
import { PoseJsonReader } from '../../formats/pose-json/format.ts';
import { RdbReader } from '../../formats/rdb/read.ts';
import type { FeedAddress, FeedSink, PoseFeed } from './pose-feed.ts';
import { keepConnected, listenForDatagrams } from './sockets.ts';
import { Stepper } from './stepper.ts';
import { openSumo } from './sumo-feed.ts';

const DATAGRAM_READERS = { 'rdb+udp': RdbReader, osi: EsminiReader, json: PoseJsonReader };

async function openTrace(file: string, sink: FeedSink): Promise<PoseFeed> {
  const { loadOsiRecording } = await import('./osi-files.ts');
  const { frames, scenery, warnings } = await loadOsiRecording(file);
  for (const warning of warnings) sink.fault(warning);
  const stepper = new Stepper();
  const withScenery = frames.map((frame, i) => (i === 0 ? { ...frame, scenery } : frame));
  void stepper.play(withScenery, sink).then(() => sink.problem('the trace has ended'));
  return {
    address: { kind: 'trace', file },
    setPace: (pace, sinceMs) => stepper.setPace(pace, sinceMs),
    close: async () => stepper.stop(),
  };
}

export async function openFeed(address: FeedAddress, sink: FeedSink): Promise<PoseFeed> {
  if (address.kind === 'trace') return openTrace(address.file, sink);
  if (address.kind === 'sumo') return openSumo(address, sink);
  if (address.kind !== 'rdb')
    return listenForDatagrams(address, new DATAGRAM_READERS[address.kind](sink), sink);
  const close = keepConnected(address, sink, (socket) => {
    const reader = new RdbReader(sink);
    socket.on('data', (bytes) => reader.push(bytes));
  });
  return { address, close };
}
