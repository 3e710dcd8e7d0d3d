import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { USUAL_BUILD } from '../../src/core/fpga/sizes.ts';
import { makeTarget } from '../../src/main/fpga/build.ts';
import { testWith, tool } from '../support/outside.ts';

const XC7K410T = { luts: 254_200, ramTiles: 795 };
const LUTS_OF = {
  LUT1: 1,
  LUT2: 1,
  LUT3: 1,
  LUT4: 1,
  LUT5: 1,
  LUT6: 1,
  INV: 1,
  SRL16E: 1,
  RAM32M: 4,
  RAM64M: 4,
};
const TILES_OF = { RAMB36E1: 1, RAMB18E1: 0.5 };
const OTHERS = ['DSP48E1', 'BUFG', 'CARRY4', 'FDRE', 'FDSE', 'MUXF7', 'MUXF8'];

describe('Yosys, for the 7 series', { timeout: 600_000 }, () => {
  testWith(tool('yosys'), tool('make'))(
    'needs at most 160 DSP48 and a tenth of the LUTs and block RAM',
    async () => {
      const report = readFileSync(join(await makeTarget('synthesis', USUAL_BUILD), 'synthesis.txt'), 'utf8');
      const cells = [
        ...report
          .split('Number of cells:')
          .at(-1)
          .matchAll(/^ +(\S+) +(\d+)$/gm),
      ];
      const total = (weights) =>
        cells.reduce((sum, [, cell, count]) => sum + (weights[cell] ?? 0) * count, 0);
      const known = [...Object.keys({ ...LUTS_OF, ...TILES_OF }), ...OTHERS];
      expect(cells.map(([, cell]) => cell).filter((cell) => !known.includes(cell))).toEqual([]);
      // Four lanes of 2·8 + 4 multipliers, and two in each meter: none has been optimised away or built of LUTs.
      expect(total({ DSP48E1: 1 })).toBe(84);
      expect(total(LUTS_OF)).toBeLessThan(XC7K410T.luts / 10);
      expect(total(TILES_OF)).toBeLessThan(XC7K410T.ramTiles / 10);
    },
  );
});
