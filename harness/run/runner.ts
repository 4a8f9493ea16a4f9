// A run with steps that are cached, shared between runs, and taken by other processes.
import type { RunOptions } from '../../flow/hdl-design.ts';
import { type MeasureOptions, planMeasurement } from '../../flow/measure/measure.ts';
import { DEFAULT_SETTINGS, type Plan } from '../../flow/measure/measurement.ts';
import { settingsUsedBy } from '../../flow/measure/settings.ts';
import { type Hdl, type Order, run, type Steps } from '../../flow/run.ts';
import { requireMeasurable } from '../../flow/targets.ts';
import { getOrInsert } from '../../generators/collections.ts';
import { ClockError } from '../../generators/errors.ts';
import type { Run } from '../experiment/expand.ts';
import { isOfRtl } from '../experiment/options.ts';
import type { RunRecord } from '../record.ts';
import { hasFigures } from '../summary.ts';
import { Cache } from './cache.ts';
import { generatorFingerprint } from './fingerprint.ts';
import { orderOf, type RunOrder } from './generate.ts';
import {
  type CodeOf,
  designKey,
  measurementKey,
  preparationKey,
  rtlMeasurementKey,
  verificationKey,
  withLinesOfComments,
} from './keys.ts';
import { failedBy, type Findings, recordOf } from './records.ts';
import type { RtlOrder } from './rtl.ts';
import { type Done, type Failure, faultIn, type Reply, type Step, type Values } from './steps.ts';

/** What runs need besides themselves. It is plain data, so that it can go to another machine. */
export interface Setup {
  /** The cache's folder. */
  readonly cache: string;
  readonly tools: Pick<RunOptions, 'native' | 'timeoutSeconds'>;
  /** Those whose key still matches count as cached. */
  readonly earlier: readonly RunRecord[];
}

/** Takes a step that is not in the cache. */
export type Perform = (step: Step) => Promise<Reply>;

interface Plans {
  readonly plan: Plan;
  readonly options: MeasureOptions;
}

/** Ends a run at the step that failed. */
class StepFailure extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.reason);
    this.failure = failure;
  }
}

function verdictOn(value: Done['value']): Findings | undefined {
  const reason = faultIn(value);
  return reason === undefined ? undefined : { status: 'wrong', reason };
}

export class Runner {
  private readonly cache: Cache;
  private readonly tools: Setup['tools'];
  private readonly earlier: Map<string | null, RunRecord>;
  private readonly plans = new Map<string, Promise<Plan>>();
  /** Steps under way, and those that went wrong, so that runs share both. */
  private readonly uncached = new Map<string, Promise<Reply>>();

  constructor({ cache, tools, earlier }: Setup) {
    this.cache = new Cache(cache);
    this.tools = tools;
    this.earlier = new Map(earlier.filter(hasFigures).map((record) => [record.key, record]));
  }

  /** What goes wrong with this run alone is in its record. A tool that cannot start is thrown. */
  async record(asked: Run, perform: Perform): Promise<RunRecord> {
    const { matrix, suite, rtl } = asked.instance;
    const { product, options, target } = asked;
    if (rtl && isOfRtl(product)) {
      return recordOf(asked, await this.findOfRtl({ product, rtl, options, target }, perform));
    }
    if (matrix === null) {
      const reason = `The suite ${suite} was not given; name its file or folder with --suite.`;
      return recordOf(asked, { status: 'skipped', reason });
    }
    return recordOf(asked, await this.find(orderOf(asked, matrix), perform));
  }

  private async find(order: RunOrder, perform: Perform): Promise<Findings> {
    const plans = order.options.measure ? await this.plan(order) : null;
    const solved = this.earlier.get(designKey(order));
    if (solved) {
      const { design, taps, graphs, key, seconds } = solved;
      return { design, taps, graphs, key, seconds };
    }
    const attempts = new Map<Hdl | null, Findings>();
    const latest = (): Findings | undefined => [...attempts.values()].at(-1);
    try {
      const { hdl, measurement } = await run(order, this.stepsOf(order, plans, perform, attempts));
      return { ...attempts.get(hdl), measurement };
    } catch (error) {
      if (error instanceof StepFailure) return { ...latest(), ...failedBy(error.failure) };
      if (!(error instanceof ClockError)) throw error;
      return { status: 'failed', reason: error.message, highestMhz: error.highestMhz };
    }
  }

  private async findOfRtl(order: RtlOrder, perform: Perform): Promise<Findings> {
    const { plan, options } = await this.plan(order);
    const preparing = { kind: 'prepare', order, options: this.tools } as const;
    const prepared = await this.obtain(preparationKey(order, plan), preparing, perform);
    if ('reason' in prepared) return failedBy(prepared);
    const { document, design } = prepared.value as Values['prepare'];
    const key = rtlMeasurementKey(design, plan);
    const earlier = this.earlier.get(key);
    const measured: Reply = earlier
      ? { value: earlier.measurement!, seconds: earlier.seconds.tools }
      : await this.obtain(
          key,
          { kind: 'measure-rtl', design, target: order.target, options },
          perform,
        );
    if ('reason' in measured) return { design: document, ...failedBy(measured) };
    const measurement = measured.value as Values['measure-rtl'];
    const { status, reason } = measurement;
    const seconds = { generate: prepared.seconds, tools: measured.seconds };
    return {
      design: document,
      key,
      seconds,
      measurement,
      status,
      reason,
      ...verdictOn(measurement),
    };
  }

  private async plan({ target, options: given }: RunOrder | RtlOrder): Promise<Plans> {
    const settings = settingsUsedBy(requireMeasurable(target), { ...DEFAULT_SETTINGS, ...given });
    const options = { ...settings, ...this.tools };
    const subject = JSON.stringify([given.target, settings]);
    const plan = await getOrInsert(this.plans, subject, () => planMeasurement(target, options));
    return { options, plan };
  }

  /** Each adds what it finds to the HDL's attempt. What an earlier record has tested is taken from it. */
  private stepsOf(
    order: RunOrder,
    plans: Plans | null,
    perform: Perform,
    attempts: Map<Hdl | null, Findings>,
  ): Steps<Hdl | null> {
    const {
      target,
      options: { seed },
    } = order;
    const seconds = { generate: 0, tools: 0 };
    const keyOf = (hdl: Hdl, codeOf?: CodeOf): string => {
      const key = verificationKey(hdl, seed, codeOf);
      return plans ? measurementKey(key, plans.plan, hdl.verilog, codeOf) : key;
    };
    const take = async <Kind extends Step['kind']>(
      key: string,
      step: Step & { kind: Kind },
    ): Promise<Values[Kind]> => {
      const reply = await this.obtain(key, step, perform);
      if ('reason' in reply) {
        const { reason, highestMhz } = reply;
        throw highestMhz === undefined
          ? new StepFailure(reply)
          : new ClockError(reason, highestMhz);
      }
      seconds[step.kind === 'generate' ? 'generate' : 'tools'] += reply.seconds;
      return reply.value as Values[Kind];
    };

    const earlierFor = (hdl: Hdl): RunRecord | undefined =>
      this.earlier.get(keyOf(hdl)) ?? this.earlier.get(keyOf(hdl, withLinesOfComments));

    const generate = async (tried: Order): Promise<Hdl | null> => {
      const own = { ...order, options: { ...order.options, ...tried.options } };
      const step = {
        kind: 'generate',
        order: own,
        fingerprint: generatorFingerprint(),
        options: this.tools,
      } as const;
      const { document: design, taps, graphs, hdl } = await take(designKey(own), step);
      attempts.set(hdl, { design, taps, graphs, key: hdl ? keyOf(hdl) : designKey(own), seconds });
      seconds.tools = (hdl && earlierFor(hdl)?.seconds.tools) ?? seconds.tools;
      return hdl;
    };
    const verify = async (hdl: Hdl): Promise<Values['verify']> => {
      const step = { kind: 'verify', hdl, options: { ...this.tools, seed } } as const;
      const verification =
        earlierFor(hdl)?.verification ?? (await take(verificationKey(hdl, seed), step));
      Object.assign(attempts.get(hdl)!, { verification }, verdictOn(verification));
      return verification;
    };
    const measure = async (hdl: Hdl): Promise<Values['measure']> => {
      const step = { kind: 'measure', hdl, target, options: plans!.options } as const;
      const measurement = earlierFor(hdl)?.measurement ?? (await take(keyOf(hdl), step));
      const { status, reason } = measurement;
      Object.assign(attempts.get(hdl)!, { status, reason }, verdictOn(measurement));
      return measurement;
    };
    return { generate, verify, ...(plans && { measure }) };
  }

  private async obtain(key: string, step: Step, perform: Perform): Promise<Reply> {
    const found = this.uncached.get(key) ?? this.cache.read(step.kind, key);
    return (found as Reply | Promise<Reply> | undefined) ?? this.compute(key, step, perform);
  }

  private compute(key: string, step: Step, perform: Perform): Promise<Reply> {
    const computing = perform(step).then((reply) => {
      if ('reason' in reply || faultIn(reply.value)) return reply;
      this.cache.write(step.kind, key, reply);
      this.uncached.delete(key);
      return reply;
    });
    this.uncached.set(key, computing);
    return computing;
  }
}
