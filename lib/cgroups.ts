// The limits of this process's control groups on Linux. That of any ancestor holds too.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** Version 1 has a hierarchy for each controller. Version 2 has one for all, named ''. */
type Hierarchy = 'cpu' | 'memory' | '';

interface Mount {
  point: string;
  /** The group that is seen there. */
  root: string;
  hierarchies: string[];
}

/** Empty for a file that is missing or closed to us. */
function read(...path: string[]): string {
  try {
    return readFileSync(posix.join(...path), 'utf8');
  } catch {
    return '';
  }
}

function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8)));
}

/** Those that the kernel lists, and the usual ones for a sandbox in which it does not. */
function findMounts(): Mount[] {
  const usual = ['', 'cpu', 'memory'].map((name) => ({
    point: posix.join('/sys/fs/cgroup', name),
    root: '/',
    hierarchies: [name],
  }));
  const line = /^\S+ \S+ \S+ (\S+) (\S+) .* - cgroup(2?) \S+ (\S+)$/gm;
  const listed = Array.from(
    read('/proc/self/mountinfo').matchAll(line),
    ([, root, point, isSecond, options]) => ({
      point: unescaped(point),
      root: unescaped(root),
      hierarchies: isSecond ? [''] : options.split(','),
    }),
  );
  return [...listed, ...usual.filter(({ point }) => listed.every((it) => it.point !== point))];
}

function ownGroup(hierarchy: Hierarchy): string {
  const lines = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm)];
  return lines.find(([, names]) => names.split(',').includes(hierarchy))?.[2] ?? '/';
}

/** The folders of our group and of as many of its ancestors as can be seen. */
function lineage(mounts: Mount[], hierarchy: Hierarchy): string[] {
  const group = ownGroup(hierarchy);
  return mounts
    .filter(({ hierarchies }) => hierarchies.includes(hierarchy))
    .flatMap(({ point, root }) => {
      const below = posix.relative(root, group).split('/').filter(Boolean);
      // A container may be told a group by a name from outside. Its own is then the mount's.
      const names = below.includes('..') ? [] : below;
      return [point, ...names.map((_, last) => posix.join(point, ...names.slice(0, last + 1)))];
    });
}

/** No limit is spelled `max`, −1 or not at all. */
function least(limits: number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** Each is Infinity where there is no limit. `cores` may be a fraction. */
export function cgroupLimits(): { cores: number; bytes: number } {
  const mounts = findMounts();
  const unified = lineage(mounts, '');
  const quotas = [
    ...unified.map((folder) => read(folder, 'cpu.max').split(' ')),
    ...lineage(mounts, 'cpu').map((folder) =>
      ['quota', 'period'].map((name) => read(folder, `cpu.cfs_${name}_us`)),
    ),
  ];
  const sizes = [
    ...unified.flatMap((folder) => [read(folder, 'memory.max'), read(folder, 'memory.high')]),
    ...lineage(mounts, 'memory').flatMap((folder) => [
      read(folder, 'memory.limit_in_bytes'),
      // This tells of ancestors that a container cannot see.
      /^hierarchical_memory_limit (\d+)/m.exec(read(folder, 'memory.stat'))?.[1],
    ]),
  ];
  return {
    cores: least(quotas.map(([quota, period]) => Number(quota) / Number(period))),
    bytes: least(sizes.map(Number)),
  };
}
