// A private Slurm of one node on the loopback address.
import { lookup } from 'node:dns/promises';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect } from 'vitest';
import { findOnPath } from '../flow/tools/native.ts';
import { eventually } from './experiments.ts';

const programs = await Promise.all(['slurmctld', 'slurmd', 'sbatch'].map(findOnPath));

/** The daemons ask for no password, and listen on the address of the host's name. */
async function staysOnLoopback() {
  const own = await lookup(hostname(), { family: 4 }).catch(() => null);
  return own?.address === '127.0.0.1';
}

/** Its node daemon must be root to start jobs. */
export const hasSlurm =
  !programs.includes(null) && process.getuid?.() === 0 && (await staysOnLoopback());

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer());
  for (const server of servers) await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const ports = servers.map((server) => server.address().port);
  for (const server of servers) await new Promise((done) => server.close(done));
  return ports;
}

function configuration(folder, [controllerPort, nodePort]) {
  return `
ClusterName=test
SlurmctldHost=${hostname().split('.')[0]}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/controller.pid
SlurmdPidFile=${folder}/node.pid
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=main Nodes=node Default=YES State=UP
`;
}

export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), 'shiftadd-slurm-'));
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name));
  const env = { SLURM_CONF: join(folder, 'slurm.conf') };
  writeFileSync(env.SLURM_CONF, configuration(folder, await freePorts(2)));
  const options = { env, reject: false, stdio: 'ignore' };
  const daemons = [
    execa('slurmctld', ['-D'], options),
    execa('slurmd', ['-D', '-N', 'node'], options),
  ];
  const ask = async (command, ...words) => (await execa(command, words, { env })).stdout;
  const stop = async () => {
    for (const daemon of daemons) daemon.kill();
    await Promise.all(daemons);
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    await eventually(async () => expect(await ask('sinfo', '-h', '-o', '%T')).toBe('idle'));
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, ask, stop };
}
