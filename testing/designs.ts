// Designs for tests, through the same plan as a command's.
import { costsOf } from '../flow/target-costs.ts';
import { loadTarget } from '../flow/targets.ts';
import { ARCHITECTURES } from '../generators/architectures/catalogue.ts';
import { buildDesign } from '../generators/design.ts';
import { planPorts } from '../generators/interfaces/port-plan.ts';
import { asColumn } from '../generators/numbers/vectors.ts';
import { buildArithmetic, buildPorts } from '../generators/passes.ts';
import { plan } from '../generators/plan.ts';
import { specificationOf } from '../generators/specification.ts';

export function architectureOf(name, parameters = {}) {
  return ARCHITECTURES[name](parameters);
}

/** A property test draws an input's format, an architecture or a shaping as one value. */
function spreadOut({ input, architecture, shaping, ...options }) {
  const { name = architecture, addersPerStage, digitSize, fold } = architecture ?? {};
  const { dropBits, rounding, width, overflow } = shaping ?? {};
  return {
    ...(input && { inputWidth: input.width, unsigned: !input.signed }),
    ...{ architecture: name, addersPerStage, digitSize, fold },
    ...{ dropBits, rounding, outputWidth: width, overflow: width && overflow },
    ...options,
  };
}

/** Without a target, adders are counted. `bitPrices` replace some of the datapath's. */
async function build(product, constants, { target, bitPrices, ...given } = {}) {
  const options = { ...(!target && { objective: 'adders' }), ...spreadOut(given) };
  const costs = costsOf(loadTarget(target ?? 'umc180'));
  const priced = { ...costs, bitPrices: costs.bitPrices && { ...costs.bitPrices, ...bitPrices } };
  return buildDesign(plan(specificationOf(product, constants, options), options, priced));
}

export const buildFilter = (taps, options) => build('fir', { matrix: asColumn(taps) }, options);
export const buildBlock = (matrix, options) => build('block', { matrix }, options);
export const buildSlotBlock = (matrix, options) =>
  build('block', { matrix, asSlots: true }, options);

/** A dataflow of the test's own, as a design that can be verified. */
export function designOfFlow(flow, behaviour, kind, architecture = architectureOf('parallel')) {
  const { hardware } = buildArithmetic(flow, { name: 'tested', interface: kind, architecture });
  const ports = planPorts({ interface: kind }, false);
  return { ...buildPorts(hardware, ports), reset: ports.reset, behaviour, outputScale: 1 };
}
