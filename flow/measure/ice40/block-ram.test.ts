import { expect, it } from 'vitest';
import { sourcesOf } from '../../../generators/sources.ts';
import { buildFilter } from '../../../testing/designs.ts';
import { loadTarget } from '../../targets.ts';
import { measureGenerated } from '../generated.ts';

// The samples' memories come out as 256 x 16, 512 x 8 and 1024 x 4, beside tables that are only read.
it.for([
  [12, 1],
  [8, 4],
  [4, 8],
])('runs a mapped netlist with block RAM: %d bits, %d channels', async ([inputWidth, channels]) => {
  const taps = Array.from({ length: 70 }, (_, at) => BigInt(((at * at * 37) % 1001) - 500));
  const design = await buildFilter(taps, {
    architecture: 'mac',
    inputWidth,
    channels,
    target: 'ice40-hx8k',
  });
  const options = { seeds: 0, vectors: 150, activity: 'settled' };
  const found = await measureGenerated(
    design,
    sourcesOf(design),
    loadTarget('ice40-hx8k'),
    options,
  );
  expect(found.blockRams).toBeGreaterThan(1);
  expect(found.netlistVerification).toMatchObject({ passed: true });
});
