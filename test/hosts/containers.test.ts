// Made-up control groups, on a made-up machine of 64 cores and 64 GB.
import { test } from 'vitest';
import { inChild, onLinux } from '../server/child';

interface Host {
  groups: string[];
  mounts: string[];
  /** From /sys/fs/cgroup, unless the path is absolute. */
  files: Record<string, string>;
  cores?: number;
  gigabytes?: number;
}

const mount = (type: string, root: string, point: string, options = 'rw') =>
  `36 27 0:32 ${root} ${point} rw,nosuid shared:9 - ${type} cgroup ${options}`;
const second = [mount('cgroup2', '/', '/sys/fs/cgroup')];
const first = (root: string) => [
  mount('cgroup', root, '/sys/fs/cgroup/cpuset', 'rw,cpuset'),
  mount('cgroup', root, '/sys/fs/cgroup/cpu,cpuacct', 'rw,cpu,cpuacct'),
  mount('cgroup', root, '/sys/fs/cgroup/memory', 'rw,memory'),
];
const inFirst = (group: string) => ['5:cpuset:/', `4:cpu,cpuacct:${group}`, `3:memory:${group}`];
const quota = (folder: string, microseconds: number) => ({
  [`cpu,cpuacct/${folder}/cpu.cfs_quota_us`]: `${microseconds}`,
  [`cpu,cpuacct/${folder}/cpu.cfs_period_us`]: '100000',
});
const unlimited = '9223372036854771712';

const hosts: Record<string, Host> = {
  'no control groups': { groups: [], mounts: [], files: {} },
  'no limits': {
    groups: [...inFirst('/a'), '0::/a'],
    mounts: [...first('/'), mount('cgroup2', '/', '/sys/fs/cgroup/unified')],
    files: {
      ...quota('a', -1),
      'memory/a/memory.limit_in_bytes': unlimited,
      'unified/a/cpu.max': 'max 100000',
      'unified/a/memory.max': 'max',
    },
  },
  'a version 2 container': {
    groups: ['0::/'],
    mounts: second,
    files: { 'cpu.max': '250000 100000', 'memory.max': '4000000000' },
    cores: 3,
    gigabytes: 4,
  },
  'a nested version 2 quota, and a sibling with a smaller one': {
    groups: ['0::/pods/a:b/app'],
    mounts: second,
    files: {
      'pods/cpu.max': '800000 100000',
      'pods/a:b/cpu.max': '200000 50000',
      'pods/a:b/app/cpu.max': 'max 100000',
      'pods/other/cpu.max': '100000 100000',
    },
    cores: 4,
  },
  "a parent slice's memory limit": {
    groups: ['0::/user.slice/app.service'],
    mounts: second,
    files: {
      'user.slice/memory.max': '2000000000',
      'user.slice/app.service/memory.max': 'max',
      'user.slice/app.service/memory.high': '8000000000',
    },
    gigabytes: 2,
  },
  'version 1 on the host': {
    groups: inFirst('/batch/job'),
    mounts: first('/'),
    files: {
      ...quota('batch', 50_000),
      ...quota('batch/job', -1),
      'memory/batch/memory.limit_in_bytes': '4000000000',
      'memory/batch/job/memory.limit_in_bytes': unlimited,
    },
    cores: 1,
    gigabytes: 4,
  },
  'a version 1 container under a limit that it cannot see': {
    groups: inFirst('/docker/1f/inner'),
    mounts: first('/docker/1f'),
    files: {
      ...quota('.', 600_000),
      ...quota('inner', 500_000),
      'memory/memory.limit_in_bytes': unlimited,
      'memory/memory.stat': 'cache 1\nhierarchical_memory_limit 8000000000\ntotal_cache 1',
    },
    cores: 5,
    gigabytes: 8,
  },
  'a hierarchy that is mounted elsewhere': {
    groups: ['0::/app'],
    mounts: [mount('cgroup2', '/', '/control\\040groups')],
    files: { '/control groups/app/cpu.max': '200000 100000' },
    cores: 2,
  },
  'a sandbox that lists no mounts': {
    groups: ['1:cpu:/outside'],
    mounts: [],
    files: { 'cpu/cpu.cfs_quota_us': '300000', 'cpu/cpu.cfs_period_us': '100000' },
    cores: 3,
  },
};

function pretend(load: NodeJS.Require): void {
  const { groups, mounts, files }: Host = JSON.parse(process.env.HOST ?? '');
  const texts = new Map([
    ['/proc/self/cgroup', groups.join('\n')],
    ['/proc/self/mountinfo', mounts.join('\n')],
  ]);
  for (const [path, text] of Object.entries(files)) {
    texts.set(load('node:path').resolve('/sys/fs/cgroup', path), text);
  }
  const fs = load('node:fs');
  const { readFileSync } = fs;
  fs.readFileSync = (path: string, ...rest: unknown[]) => {
    if (texts.has(path)) return `${texts.get(path)}\n`;
    if (String(path).startsWith('/sys/')) throw new Error('No such file');
    return readFileSync(path, ...rest);
  };
  Object.assign(load('node:os'), { availableParallelism: () => 64, totalmem: () => 64e9 });
  process.constrainedMemory = () => 0;
}

test.skipIf(!onLinux).each(Object.entries(hosts))('the defaults fit %s', (_, host) =>
  inChild(
    async ({ lib, load, assert }) => {
      const { cores = 64, gigabytes = 64 }: Host = JSON.parse(process.env.HOST ?? '');
      assert.equal(load('./dist/capacity').capacity.cores, cores);
      const message = new RegExp(`maxMemory is ${0.75 * gigabytes} GB`);
      await assert.rejects(async () => new lib.DgtRealMp(new lib.Parbuf(), 4e9), { message });
    },
    { env: { HOST: JSON.stringify(host), MULTIGABOR_THREADS: '' }, before: pretend },
  ),
);
