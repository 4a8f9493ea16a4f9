import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { readResults } from '../harness/results.ts';
import { recordOf } from '../harness/run/records.ts';
import { run as runCommand } from './command.ts';
import { scratchFolder } from './hardware.ts';

/** Far more than a test waits for, unless a time limit ends it. */
export const SLOW_INSTANCE = { random: { count: 1, rows: 16, columns: 16, min: 129, max: 255 } };

/** Groups are named g, solve with little effort and take every instance, unless they say otherwise. */
export function experimentOf(instances, ...groups) {
  const common = { name: 'g', product: 'solve', instances: Object.keys(instances) };
  return {
    format: 1,
    description: 'A test.',
    instances,
    groups: groups.map((group) => ({
      ...common,
      ...group,
      options: { effort: 'fast', ...group.options },
    })),
  };
}

/** A scratch folder with the experiment as e.json, in which the built command runs on its own cache. */
export async function workplace(experiment = {}) {
  const folder = await scratchFolder();
  const path = (name) => join(folder, name);
  const write = (name, content) =>
    writeFileSync(path(name), typeof content === 'string' ? content : JSON.stringify(content));
  const run = (words, options) => {
    const cache = words.includes('--cache') ? [] : ['--cache', 'cache'];
    const child = runCommand([...words, ...cache], { cwd: folder, ...options });
    onTestFinished(() => void child.kill());
    return child;
  };
  write('e.json', experiment);
  return {
    path,
    write,
    run,
    text: (name) => readFileSync(path(name), 'utf8'),
    records: (name) => readResults(path(name)).records,
    /** The paths of the cache's entries for a step. */
    entries: (step) =>
      readdirSync(path('cache'), { recursive: true })
        .filter((name) => new RegExp(`^${step}/../\\w+$`).test(name))
        .map((name) => join(path('cache'), name)),
  };
}

export function eventually(attempt) {
  return vi.waitFor(attempt, { timeout: 120_000, interval: 100 });
}

/** The processes that have not ended, on Linux. */
function livingProcesses() {
  const numbers = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return numbers.flatMap((pid) => {
    try {
      const [state, parent] = readFileSync(`/proc/${pid}/stat`, 'utf8')
        .split(') ')
        .at(-1)
        .split(' ');
      const command = readFileSync(`/proc/${pid}/cmdline`, 'utf8');
      return state === 'Z' ? [] : [{ pid: Number(pid), parent: Number(parent), command }];
    } catch {
      return [];
    }
  });
}

export function descendantsOf(pid, all = livingProcesses()) {
  const children = all.filter(({ parent }) => parent === pid);
  return [...children, ...children.flatMap((child) => descendantsOf(child.pid, all))];
}

export function survivorsOf(processes) {
  return livingProcesses().filter(({ pid }) => processes.some((each) => each.pid === pid));
}

/** A record as if of a run, for the code that only reads them. */
export function recordWith(id, fields = {}) {
  const [group, instance] = id.split('/');
  return {
    ...recordOf(
      {
        id,
        group,
        instance: { name: instance, set: instance.split('#')[0] },
        axes: {},
        product: 'solve',
        options: {},
      },
      {},
    ),
    ...fields,
  };
}
