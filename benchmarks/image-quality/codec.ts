// A JPEG-like round trip: the encoder uses the transform under test, and the decoder the true DCT.
import { tabulate, transposed } from '../../generators/collections.ts';
import { greyLevel, type Image } from './image.ts';

export const BLOCK = 8;
const MID_GREY = 128;

type Block = readonly (readonly number[])[];

export const EXACT_DCT: Block = tabulate(
  BLOCK,
  (j, k) => Math.sqrt((j === 0 ? 1 : 2) / BLOCK) * Math.cos((Math.PI * j * (k + 0.5)) / BLOCK),
);

function product(a: Block, b: Block): Block {
  return tabulate(BLOCK, (row, column) =>
    a[row].reduce((total, entry, at) => total + entry * b[at][column], 0),
  );
}

/** Transforms the columns, and then the rows. */
function bothWays(transform: Block, block: Block): Block {
  return product(product(transform, block), transposed(transform));
}

/** The step at the frequencies (j, k) is 1 + (1 + j + k) × coarseness. */
function quantised(spectrum: Block, coarseness: number): Block {
  return tabulate(BLOCK, (j, k) => {
    const step = 1 + (1 + j + k) * coarseness;
    return step * Math.round(spectrum[j][k] / step);
  });
}

/** The image is square, with a side that is a multiple of 8. A null coarseness quantises nothing. */
export function roundTrip(image: Image, transform: Block, coarseness: number | null): Image {
  const inverse = transposed(EXACT_DCT);
  const decoded = image.map((row) => [...row]);
  for (let top = 0; top < image.length; top += BLOCK) {
    for (let left = 0; left < image.length; left += BLOCK) {
      const block = tabulate(BLOCK, (row, column) => image[top + row][left + column] - MID_GREY);
      const spectrum = bothWays(transform, block);
      const sent = coarseness === null ? spectrum : quantised(spectrum, coarseness);
      bothWays(inverse, sent).forEach((levels, row) => {
        decoded[top + row].splice(left, BLOCK, ...levels.map((each) => greyLevel(each + MID_GREY)));
      });
    }
  }
  return decoded;
}
