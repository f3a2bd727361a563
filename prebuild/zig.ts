// Zig's C and C++ compiler, which builds for every target from any of them.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './shell';
import type { Target } from './targets';
import { findZig } from './zig-install';

/** C and C++ files that share their flags. */
export interface Sources {
  files: string[];
  flags: string[];
}

/** Without those of subfolders. */
export function filesIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => /\.cc?$/.test(name));
  return names.sort().map((name) => join(folder, name));
}

/**
 * The oldest CPU of each kind: vector loops name their own instructions. `evex512` adds none, but
 * without it Clang refuses 512-bit vectors even to those.
 */
export function cpuOf({ arch }: Target): string {
  return arch === 'x64' ? 'baseline+evex512' : 'baseline';
}

/** Zig compiles only what has changed. */
async function buildLibrary(
  target: Target,
  sources: Sources[],
  more: string[],
  library: string,
): Promise<void> {
  const withoutOurPath = `-ffile-prefix-map=${root}=.`;
  const args = [
    ...['-target', target.triple, '-mcpu', cpuOf(target)],
    ...['-OReleaseFast', '-fstrip', '-fPIC', '-ffunction-sections'],
    ...sources.flatMap(({ files, flags }) => ['-cflags', withoutOurPath, ...flags, '--', ...files]),
    ...[...more, '--name', 'multigabor', `-femit-bin=${library}`],
  ];
  // So many would not fit on a command line of Windows.
  writeFileSync(`${library}.args`, args.map((arg) => `"${arg.replaceAll('\\', '/')}"`).join('\n'));
  const { executable } = await findZig();
  await run(executable, ['build-lib', `@${library}.args`]);
}

/** Of C alone. */
export function buildStatic(target: Target, sources: Sources[], library: string): Promise<void> {
  return buildLibrary(target, sources, ['-lc'], library);
}

/** With the C++ runtime inside. `linked` are further libraries and flags. */
export function buildShared(
  target: Target,
  sources: Sources[],
  linked: string[],
  library: string,
): Promise<void> {
  const flags = ['-dynamic', '-lc++', '-fallow-shlib-undefined', '--gc-sections'];
  return buildLibrary(target, sources, [...flags, ...linked], library);
}

/** Zig compiles that runtime when it is first linked. This lets it do so beside other work. */
export function buildRuntime(target: Target, scratch: string): Promise<void> {
  const empty = join(scratch, 'empty.cc');
  writeFileSync(empty, '');
  return buildShared(target, [{ files: [empty], flags: [] }], [], join(scratch, 'empty'));
}
