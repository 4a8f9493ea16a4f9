// A pipeline for one input as layers of fundamentals, one layer for each adder in series.
import type { CostModel } from '../../cost/model.ts';
import { productWidth } from '../../cost/price.ts';
import { GraphBuilder } from '../../graph/builder.ts';
import { type AdderGraph, plainTerm } from '../../graph/graph.ts';
import type { Operation } from '../../numbers/a-operation.ts';
import { addOperation, cheapestOperation, depthsOf } from '../fundamentals.ts';

/** How a value comes out of the layer below: by an adder, or carried, as its own two operands. */
export interface Step {
  readonly first: number;
  readonly second: number;
  readonly operation: Operation | null;
  /** With the register behind it, where its layer ends a stage. */
  readonly cost: number;
}

export type Layer = ReadonlyMap<number, Step>;

/** Layer 0 holds the input, and the last one the targets. A value may be in several. */
export type Layers = readonly Layer[];

const INPUT_LAYER: Layer = new Map([[1, { first: 1, second: 1, operation: null, cost: 0 }]]);

export function operandsOf(layer: Layer): Set<number> {
  const operands = new Set<number>();
  for (const { first, second } of layer.values()) operands.add(first).add(second);
  return operands;
}

export class LayerPrices {
  /** The level of the last layer. */
  readonly top: number;
  private readonly model: CostModel;
  private readonly addersPerStage: number;

  constructor(model: CostModel, addersPerStage: number, top: number) {
    this.model = model;
    this.addersPerStage = addersPerStage;
    this.top = top;
  }

  adder(level: number, value: number, first: number, second: number): Step {
    const { operation, cost } = cheapestOperation(this.model, value, first, second);
    return { first, second, operation, cost: cost + this.register(level, value, true) };
  }

  /** Unless the layer opens its stage, the value is taken to come from an adder of that stage. */
  carry(level: number, value: number): Step {
    const followsAdder = value !== 1 && level > this.stageStart(level);
    const cost = this.register(level, value, followsAdder);
    return { first: value, second: value, operation: null, cost };
  }

  /** About what an adder for the value costs, before its operands are known. */
  estimate(level: number, value: number): number {
    const { countsAdders, cells, input } = this.model;
    return (countsAdders ? 1 : cells.fullAdder * input.width) + this.register(level, value, true);
  }

  total(layers: Layers): number {
    let total = 0;
    layers.forEach((layer, level) => {
      const stage = layers.slice(this.stageStart(level), level);
      for (const [value, { operation, cost }] of layer) {
        const passes = !operation && stage.length > 0 && stage.every((it) => carries(it, value));
        total += passes ? this.register(level, value, false) : cost;
      }
    });
    return total;
  }

  private stageStart(level: number): number {
    return level - ((level - 1) % this.addersPerStage);
  }

  private register(level: number, value: number, followsAdder: boolean): number {
    const endsStage = level === this.top || level % this.addersPerStage === 0;
    return endsStage ? this.model.register(productWidth(this.model, value), followsAdder) : 0;
  }
}

function carries(layer: Layer, value: number): boolean {
  return layer.get(value)?.operation === null;
}

/** Each operation at its least depth. They come after those of their operands. */
export function layersOf(
  targets: readonly number[],
  operations: readonly Operation[],
  prices: LayerPrices,
): Layers {
  const made = new Map(operations.map((operation) => [operation.value, operation]));
  const depths = depthsOf(operations);
  const layers: Layer[] = [];
  let required: Iterable<number> = targets;
  for (let level = prices.top; level > 0; level--) {
    const layer = new Map<number, Step>();
    for (const value of required) {
      const operation = made.get(value);
      layer.set(
        value,
        operation && depths.get(value) === level
          ? prices.adder(level, value, operation.first, operation.second)
          : prices.carry(level, value),
      );
    }
    layers.unshift(layer);
    required = operandsOf(layer);
  }
  return [INPUT_LAYER, ...layers];
}

export function graphOfLayers(targets: readonly number[], layers: Layers): AdderGraph {
  const builder = new GraphBuilder(1, false);
  const terms = new Map([[1, plainTerm(0)]]);
  for (const layer of layers) {
    const below = new Map(terms);
    for (const [value, { operation }] of layer) {
      if (operation) terms.set(value, addOperation(builder, operation, below));
    }
  }
  return builder.finish(targets.map((target) => terms.get(target)!));
}
