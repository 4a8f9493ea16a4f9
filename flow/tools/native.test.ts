import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ToolError } from '../errors.ts';
import { nativeTool } from './native.ts';
import { yosys } from './yowasp.ts';

const node = nativeTool({ name: 'Node', path: process.execPath, args: ['-e'] });

function isRunning(id) {
  try {
    // A zombie has ended, though a container without an init process never collects it.
    return !/\) Z /.test(readFileSync(`/proc/${id}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

describe('a native tool', () => {
  it('gets files, gives back the new ones, and leaves no folder', async () => {
    const script = `fs.writeFileSync('out', fs.readFileSync('in') + '!'); console.log(process.cwd())`;
    const { files, log } = await node.run([script], { in: 'é' });
    expect(files).toEqual({ out: 'é!' });
    expect(log).toContain('shiftadd-');
    expect(existsSync(log)).toBe(false);
  });

  it('fails with its error line and its log', async () => {
    const script = `console.log('0 errors so far\\nERROR: No room.'); process.exitCode = 1`;
    const error = await node.run([script], {}).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ToolError);
    expect(error.message).toBe('Node failed: ERROR: No room.');
    expect(error.log).toContain('0 errors so far');
  });

  it('is reported where it is missing', async () => {
    const missing = nativeTool({ name: 'Absent', path: 'shiftadd-absent-tool' });
    await expect(missing.run([], {})).rejects.toThrow(/^Absent could not be started/);
  });

  it.runIf(process.platform === 'linux')('ends with its children on an abort', async () => {
    const script = `const child = child_process.spawn(process.execPath, ['-e', 'setTimeout(Date, 60000)']);
      console.error(JSON.stringify({ ids: [process.pid, child.pid], folder: process.cwd() }))`;
    const controller = new AbortController();
    let started;
    const watch = (line) => {
      started = JSON.parse(line);
      controller.abort(new Error('interrupted'));
    };
    const run = node.run([script], {}, { signal: controller.signal, watch });
    await expect(run).rejects.toThrow('interrupted');
    await expect.poll(() => started.ids.filter(isRunning), { timeout: 20_000 }).toEqual([]);
    expect(existsSync(started.folder)).toBe(false);
  });
});

describe('a WebAssembly tool', () => {
  const endless = `module endless; integer i, j;
    initial for (i = 0; i < 1; i = i + 0) j = i; endmodule`;
  const args = ['-v', '3', '-p', 'read_verilog endless.v'];

  it('has the same shape', async () => {
    const { files, log } = await yosys.run(['-p', 'read_verilog in.v; write_verilog out.v'], {
      'in.v': 'module copied(output y); assign y = 1; endmodule',
    });
    expect(Object.keys(files)).toEqual(['out.v']);
    expect(files['out.v']).toContain('module copied');
    expect(log).toContain('End of script');
  });

  it('is ended by a time-out', async () => {
    const run = yosys.run(args, { 'endless.v': endless }, { timeoutSeconds: 1 });
    await expect(run).rejects.toThrow('Yosys did not finish in 1 s.');
  });

  it('shows its log while it runs, and is ended by an abort', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, watch: () => controller.abort(new Error('seen')) };
    await expect(yosys.run(args, { 'endless.v': endless }, options)).rejects.toThrow('seen');
  });
});
