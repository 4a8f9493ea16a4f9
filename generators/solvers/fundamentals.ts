import { adderCount, type CostModel } from '../cost/model.ts';
import { operationCost } from '../cost/price.ts';
import { CheckError } from '../errors.ts';
import type { GraphBuilder } from '../graph/builder.ts';
import { nodeVectors } from '../graph/evaluate.ts';
import { type AdderGraph, scaleTerm, type Term } from '../graph/graph.ts';
import { graphFromOperations } from '../graph/operations.ts';
import {
  combinationBuffer,
  combine,
  FUNDAMENTAL_BITS,
  type Operation,
  operationsFor,
} from '../numbers/a-operation.ts';
import { bitLength, largest, oddPart } from '../numbers/integers.ts';
import type { Matrix, Vector } from '../numbers/vectors.ts';

/** Whether the constants are narrow enough for the searches over fundamentals. */
export function fitsList(constants: Vector): boolean {
  return constants.every((constant) => bitLength(oddPart(constant)) <= FUNDAMENTAL_BITS);
}

export function isNarrowList(matrix: Matrix): boolean {
  return matrix[0].length === 1 && fitsList(matrix.flat());
}

/** What the input and each node of a one-input graph multiply by. */
export function fundamentalsOf(graph: AdderGraph): number[] {
  return nodeVectors(graph).map(([value]) => Number(value));
}

/** The fundamentals of a one-input graph that are neither 1 nor a target. */
export function intermediatesOf(graph: AdderGraph, targets: readonly number[]): number[] {
  const others = new Set([1, ...targets]);
  return [...new Set(fundamentalsOf(graph))].filter((value) => !others.has(value));
}

/** The adder depth of 1 and of each fundamental. Each operation follows its operands. */
export function depthsOf(operations: readonly Operation[]): Map<number, number> {
  const depths = new Map([[1, 0]]);
  for (const { value, first, second } of operations) {
    depths.set(value, Math.max(depths.get(first)!, depths.get(second)!) + 1);
  }
  return depths;
}

/** Adds the operation to a graph, given the terms of its operands. */
export function addOperation(
  builder: GraphBuilder,
  operation: Operation,
  terms: ReadonlyMap<number, Term>,
): Term {
  const total = builder.add(
    scaleTerm(terms.get(operation.first)!, operation.firstShift),
    scaleTerm(terms.get(operation.second)!, operation.secondShift, operation.subtracts),
  );
  return scaleTerm(total!, -operation.rightShift);
}

/** One adder must make `value` of u and v. */
export function cheapestOperation(
  model: CostModel,
  value: number,
  u: number,
  v: number,
): { operation: Operation; cost: number } {
  return operationsFor(value, u, v)
    .map((operation) => ({ operation, cost: operationCost(model, operation) }))
    .reduce((a, b) => (b.cost < a.cost ? b : a));
}

/**
 * An operation for each fundamental that the others can make, each at its least depth.
 * The cost model settles ties.
 */
export function shallowestOperations(
  fundamentals: Iterable<number>,
  model: CostModel = adderCount(),
): Operation[] {
  const unmade = new Set(fundamentals);
  unmade.delete(1);
  const limit = largest([...unmade], 1);
  const results = combinationBuffer();
  const made = [1];
  const operations: Operation[] = [];
  for (let levelStart = 0; levelStart < made.length && unmade.size > 0;) {
    const level = new Map<number, Operation>();
    for (let newer = levelStart; newer < made.length; newer++) {
      for (let older = 0; older <= newer; older++) {
        const count = combine(made[newer], made[older], limit, results);
        for (let index = 0; index < count; index++) {
          if (!unmade.has(results[index])) continue;
          for (const operation of operationsFor(results[index], made[newer], made[older])) {
            const known = level.get(operation.value);
            if (!known || operationCost(model, operation) < operationCost(model, known)) {
              level.set(operation.value, operation);
            }
          }
        }
      }
    }
    levelStart = made.length;
    for (const operation of level.values()) {
      unmade.delete(operation.value);
      made.push(operation.value);
      operations.push(operation);
    }
  }
  return operations;
}

/** The shallowest graph that makes the targets from themselves and the given fundamentals. */
export function realise(
  targets: readonly number[],
  fundamentals: Iterable<number>,
  model?: CostModel,
): AdderGraph {
  const operations = shallowestOperations([...targets, ...fundamentals], model);
  const made = new Set(operations.map((operation) => operation.value));
  const missing = targets.find((target) => target !== 1 && !made.has(target));
  if (missing !== undefined) throw new CheckError(`The fundamentals do not make ${missing}.`);
  return graphFromOperations(targets, operations);
}
