// Loaded into every thread of a soak, it breaks the three things that a soak watches, from outside the product.
const { Socket } = process.getBuiltinModule('node:dgram');
const { isMainThread } = process.getBuiltinModule('node:worker_threads');

const FRAME = { type: 4, regionAt: 16, mantissasAt: 32 };
const WRAP_REGION = 2 ** 32 / 81_920;
const TURN_RAD = 0.003;
const leaked = [];

if (isMainThread) {
  // The record's frame numbers become bytes.
  const { toFixed } = Number.prototype;
  Number.prototype.toFixed = function (digits) {
    return toFixed.call(digits === 0 ? this % 256 : this, digits);
  };
}

const { send } = Socket.prototype;
Socket.prototype.send = function (datagram, ...rest) {
  if (datagram[5] !== FRAME.type) return send.call(this, datagram, ...rest);
  const copy = Buffer.from(datagram);
  leaked.push(new Array(20).fill(0.5));
  // The second link's taps turn a little once the sample count has passed 2³².
  if (copy[6] === 1 && copy.readUInt32LE(FRAME.regionAt) > WRAP_REGION) {
    for (let at = FRAME.mantissasAt; at < copy.length; at += 8) {
      const [re, im] = [copy.readInt32LE(at), copy.readInt32LE(at + 4)];
      copy.writeInt32LE(Math.round(0.99 * (re - TURN_RAD * im)), at);
      copy.writeInt32LE(Math.round(0.99 * (im + TURN_RAD * re)), at + 4);
    }
  }
  return send.call(this, copy, ...rest);
};
