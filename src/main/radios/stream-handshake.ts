import type { Socket } from 'node:dgram';
import type { BasisFunctions } from '../../core/basis/time-basis.ts';
import { basisToWords } from '../../formats/stream/fixed-point.ts';
import {
  type Address,
  type Body,
  decodeMessage,
  encodeMessage,
  MAX_PAYLOAD_BYTES,
  RESULTS,
  type Setup,
} from '../../formats/stream/messages.ts';
import { quote } from '../../formats/text/wording.ts';
import { bytesOf } from '../../formats/bytes.ts';

const RETRY_MS = 100;
const MAX_TRIES = 50;
/** Outlasts the 2 s for which a radio stays busy with a run that was killed. */
const BUSY_TRIES = 25;
const WORDS_PER_DATAGRAM = MAX_PAYLOAD_BYTES / 4;

type Reply = Body<'reply'>;

/** Sends a datagram until a reply confirms `basisWords` words. Tries are counted, so a stall here is no fault. */
function request(socket: Socket, address: Address, datagram: Uint8Array, basisWords: number): Promise<Reply> {
  return new Promise((resolve, reject) => {
    let tries = 0;
    const finish = (outcome: Reply | Error): void => {
      clearInterval(timer);
      socket.off('message', onMessage).off('error', onError);
      if (outcome instanceof Error) reject(outcome);
      else resolve(outcome);
    };
    const onMessage = (bytes: Buffer): void => {
      const message = decodeMessage(bytes);
      if (message?.type !== 'reply' || message.session !== address.session) return;
      if (message.body.result === RESULTS.busy && tries < BUSY_TRIES) return;
      if (message.body.result !== RESULTS.accepted) {
        finish(new Error(`refuses the stream: ${quote(new TextDecoder().decode(message.payload))}`));
      } else if (message.body.basisWords >= basisWords) finish(message.body);
    };
    // A radio that is still starting refuses the first tries.
    let silence = new Error('does not answer');
    const onError = (error: Error): void => void (silence = error);
    const send = (): void => (tries++ < MAX_TRIES ? socket.send(datagram) : finish(silence));
    const timer = setInterval(send, RETRY_MS);
    socket.on('message', onMessage).on('error', onError);
    send();
  });
}

/** Sets a link up and uploads its basis. Resolves to the number of regions that the radio can hold. */
export async function shakeHands(
  socket: Socket,
  address: Address,
  setup: Setup,
  basis: BasisFunctions,
): Promise<number> {
  const { bufferRegions } = await request(socket, address, encodeMessage('setup', address, setup), 0);
  const words = basisToWords(basis);
  for (let firstWord = 0; firstWord < words.length; firstWord += WORDS_PER_DATAGRAM) {
    const part = words.subarray(firstWord, firstWord + WORDS_PER_DATAGRAM);
    const datagram = encodeMessage('basis', address, { firstWord }, bytesOf(part));
    await request(socket, address, datagram, firstWord + part.length);
  }
  return Math.min(bufferRegions, setup.bufferRegions);
}
