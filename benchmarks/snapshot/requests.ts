// Command lines that cover every algorithm, form, architecture, interface, language and refusal.
const TAPS = '--taps=-3,0,19,-47,154,395,154,-47,19,0,-3';
const SKEWED = '--taps=7,-105,43,0,611,-29,90';
const LIST = '--constants=29,43,-118,683,0,64';
const MATRIX = '--matrix=11,17,-5;19,33,0;7,-7,45';
const SLOTS = '--slots=0,-7,45,-64;5,5,12,92';
const MASK = '--lowpass 0.2,0.6 --ripple 0.05,0.05';
const QUICK = '--effort fast --input-width 8';

/** Each way to take one alternative from every part. A bar separates the alternatives. */
function cross(...parts: string[]): string[] {
  return parts.reduce(
    (lines, part) => lines.flatMap((line) => part.split('|').map((each) => `${line} ${each}`)),
    [''],
  );
}

function each(flag: string, values: string): string {
  return values.replace(/[^|]+/g, (value) => `${flag} ${value}`);
}

const ALGORITHMS = each(
  '--algorithm',
  'best|generic|recode|bhm|rag-n|hcub|approx-gb|exact-gb|minas|numeric|assume|exact-cse|hosangadi|h2mc|hcmvm|boullis|ls-mtcm|aura|hcub-ilp|freyja|freyr|mcm-mux|orpheus|mrm|none',
);
const SLOT_ALGORITHMS = each('--algorithm', 'best|generic|mcm-mux|orpheus|mrm|hcub');
const FORMS = each(
  '--form',
  'transposed|direct|hybrid1 --split 2|hybrid2 --split 3|hybrid3 --split 2',
);
const ARCHITECTURES = each(
  '--architecture',
  'parallel|pipelined|pipelined --adders-per-stage 2|digit-serial|digit-serial --digit-size 3|carry-save|folded|folded --fold 3',
);
const INTERFACES = each('--interface', 'stream|bare|axis');
const TARGETS = each('--target', 'ice40-hx8k|ice40-up5k|xc7|xc4v|ecp5|osu018');
const VHDL = '--language vhdl';
const SHAPING = `--drop-bits 3|--drop-bits 4 --rounding half-even --output-width 9 --overflow saturate`;
const TUNING = '--tune-range 1|--tune-range 2 --tune-error 3 --tune-together';

const REFUSED = [
  '--fold 3|--digit-size 2|--adders-per-stage 2|--split 2|--form hybrid2|--form hybrid2 --split 99',
  '--architecture folded --form direct|--architecture folded --max-depth 3|--max-depth 1',
  '--architecture folded --multipliers 1|--architecture folded --datapath tuned',
  '--architecture carry-save --multipliers 1|--algorithm generic --multipliers 0',
  '--rounding half-up|--overflow wrap|--drop-bits 400|--tune-together|--seeds 2|--svg',
  '--interface bare --reset-style async|--interface bare --reset-polarity low',
  '--interface bare --architecture digit-serial --drop-bits 2|--name module|--name x|--name 3a',
  '--delay-limit 2|--delay-limit 2 --form transposed --algorithm boullis|--variant none',
  '--digits csd|--algorithm hcub --tune-range 1|--error-bound 0.1 --tune-error 2',
  '--effort none|--input-width 0|--max-depth x|--datapath x|--fold 1|--time-limit 0|--radix 2',
  '--measure --mapping area|--measure --dsp 3|--coef-bits 4 --peak 9|--length 5|--lowpass 0.1,0.2',
].join('|');

export const REQUESTS = [
  ...cross('solve', `${LIST}|${MATRIX}`, ALGORITHMS, '--effort fast --json'),
  ...cross(`solve ${LIST}|solve ${MATRIX}`, '|--objective area|--max-depth min|--dot'),
  ...cross(`solve ${LIST}`, ARCHITECTURES, `|--objective area --json`, QUICK),
  ...cross(`solve ${SLOTS} --json|block ${SLOTS} --json`, SLOT_ALGORITHMS, QUICK),
  ...cross(
    `block ${SLOTS}`,
    INTERFACES,
    `|${VHDL} --unsigned|--drop-bits 2 --algorithm generic`,
    QUICK,
  ),
  ...cross(
    `block ${SLOTS}`,
    '--datapath tuned|--architecture pipelined|--tune-range 1|--digits csd',
  ),
  ...cross(`fir ${TAPS} --json`, FORMS, ARCHITECTURES, QUICK),
  ...cross(`fir ${SKEWED} --json --unsigned`, ARCHITECTURES, INTERFACES, `|${VHDL}`, QUICK),
  ...cross(`fir ${TAPS} --json --architecture folded`, SLOT_ALGORITHMS, QUICK),
  ...cross(
    `fir ${TAPS} --json`,
    ARCHITECTURES,
    each('--algorithm', 'generic|exact-cse|minas'),
    QUICK,
  ),
  ...cross(`block ${LIST} --json|block ${MATRIX}`, ARCHITECTURES, '|--interface stream', QUICK),
  ...cross(
    `fir ${TAPS} --json|block ${MATRIX} --json`,
    TARGETS,
    '|--architecture pipelined',
    QUICK,
  ),
  ...cross(`fir ${SKEWED} --json`, ARCHITECTURES, SHAPING, QUICK),
  ...cross(
    `fir ${TAPS} --json --multipliers 2 --target xc7`,
    each('--algorithm', 'best|freyja|freyr'),
    '|--architecture pipelined',
    QUICK,
  ),
  ...cross(
    `fir ${TAPS} --json`,
    each('--datapath', 'plain|tuned|signs|sign-bits,polarity|offsets|split-taps'),
    QUICK,
  ),
  ...cross(
    `fir ${TAPS} --json --algorithm boullis --delay-limit`,
    '1|inf',
    '|--architecture pipelined',
  ),
  ...cross(`fir ${TAPS} --json`, '|--objective adders|--max-depth 2|--seed 5 --name low_pass'),
  ...cross(`fir ${SKEWED}`, '--reset-polarity low|--reset-style async --interface axis', QUICK),
  ...cross(
    `taps ${TAPS}|solve ${MATRIX}`,
    TUNING,
    each('--algorithm', 'best|exact-cse|ls-mtcm|aura'),
    '--effort fast --json',
  ),
  ...cross(`fir ${TAPS}|block ${MATRIX}`, TUNING, '|--architecture folded', QUICK, '--json'),
  ...cross(
    'taps|fir',
    `${MASK}|${MASK} --length 11 --error-bound 0.05|--highpass 0.3,0.6 --length 9 --coef-bits 8`,
    '--effort fast --json',
  ),
  ...cross(`taps ${TAPS}`, '|--json|--seed 2|--algorithm hcub'),
  ...cross('block --json --transform dct --size 4 --coef-bits 8', '|--algorithm hcmvm', QUICK),
  ...cross(
    `solve ${LIST} --json`,
    each('--algorithm', 'exact-cse|assume|numeric'),
    each('--digits', 'binary|msd'),
  ),
  ...cross(
    `compare ${TAPS} --no-measure`,
    '--form direct,hybrid2:3 --architecture parallel,folded:3|--split 2',
    QUICK,
  ),
  ...cross(`fir ${TAPS}`, REFUSED),
  ...cross('fir|block|solve|taps|compare|measure|rewrite|algorithms', '--help'),
  ...cross('algorithms', '|--json'),
].map((line) => line.trim().split(/ +/));
