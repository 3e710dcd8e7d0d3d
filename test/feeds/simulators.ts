// One drive, as each kind of simulator sends it.
import * as wire from './wire.ts';

export const STEP_S = 0.02;
/** 10 m/s, 30° north of east. */
export const [HEADING, COS, SIN] = [Math.PI / 6, Math.sqrt(3) / 2, 0.5];
export const pointAt = (timeS, aheadM = 0) => ({
  x: 100 + (10 * timeS + aheadM) * COS,
  y: 50 + (10 * timeS + aheadM) * SIN,
});

export function rdbAt(timeS) {
  const car = {
    id: 7,
    geometry: [5, 2, 1.5, 1.5, 0, 0],
    pos: { ...pointAt(timeS, -1.5), h: HEADING },
    speed: { x: 10, type: 2 },
  };
  return wire.rdbMessage(timeS, [wire.rdbEntry(9, [wire.rdbObject(car)], { flags: 1 })]);
}
export const osiAt = (timeS) =>
  Buffer.concat([
    wire.osiTime(timeS),
    wire.osiMoving(
      7,
      { size: [5, 2, 1.5], ...pointAt(timeS), yaw: HEADING },
      wire.doubles(4, 10 * COS, 10 * SIN, 0),
    ),
  ]);
export function jsonAt(timeS) {
  const { x, y } = pointAt(timeS, -1);
  const car = {
    id: 7,
    x,
    y: -y,
    headingDeg: -30,
    centreAheadM: 1,
    vx: 10 * COS,
    vy: -10 * SIN,
    turnRateDegPerS: 0,
    lengthM: 5,
    widthM: 2,
    heightM: 1.5,
  };
  return Buffer.from(`${JSON.stringify({ version: 1, timeS, leftHanded: true, vehicles: [car] })}\n\0\0`);
}

export function answerTraci(socket) {
  const f64 = (value) => Buffer.from(Float64Array.of(value).buffer).reverse().toString('hex');
  let step = 0;
  socket.on('data', (request) => {
    const [command, variable] = [5, 6].map((at) => request.toString('hex', at, at + 1));
    const { x, y } = pointAt(step * STEP_S, 2.5);
    const values = `420001${f64(x)}${f64(y)}40000b${f64(10)}43000b${f64(60)}44000b${f64(5)}4d000b${f64(2)}bc000b${f64(1.5)}`;
    const got = { 66: `0b${f64(0)}`, '7b': `0b${f64(STEP_S)}`, 82: `00${request.toString('hex', 17, 33)}` }[
      variable
    ];
    const body = {
      '00': '1500000000140000000b53554d4f20312e31352e30',
      '02': `0000000100000000689b00000000a406000000010000000137${values}`,
      ab: `10bb${variable}00000000${got}`,
    }[command];
    if (command === '02') step++;
    const answer = Buffer.from(`0000000007${command}0000000000${body ?? ''}`, 'hex');
    answer.writeInt32BE(answer.length);
    socket.write(answer.subarray(0, 3));
    socket.write(answer.subarray(3));
  });
}
