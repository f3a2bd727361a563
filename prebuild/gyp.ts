// Has prebuildify build and name a binary, which it does with node-gyp and binding.gyp.
import { copyFileSync, cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Fftw } from './fftw';
import { root, run } from './shell';
import type { Target } from './targets';
import { toolchainFor } from './toolchain';

/** node-gyp empties `build`, so it works on a copy, with FFTW where scripts/native-config.mjs looks. */
function copyProject(target: Target, fftw: Fftw, project: string): void {
  rmSync(project, { recursive: true, force: true });
  mkdirSync(join(project, 'fftw'), { recursive: true });
  for (const part of ['package.json', 'binding.gyp', 'native', 'scripts']) {
    cpSync(join(root, part), join(project, part), { recursive: true });
  }
  copyFileSync(join(fftw.headers, 'fftw3.h'), join(project, 'fftw/fftw3.h'));
  const library = target.platform === 'win32' ? 'fftw.lib' : 'libfftw.a';
  copyFileSync(fftw.library, join(project, 'fftw', library));
}

/** node-gyp would download headers that most installations of Node already have. */
function localHeaders(): NodeJS.ProcessEnv {
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, 'include/node/common.gypi')) ? { npm_config_nodedir: prefix } : {};
}

/** The binary goes into `prebuilds`. */
export async function buildWithGyp(target: Target, fftw: Fftw, scratch: string): Promise<void> {
  const project = join(scratch, 'project');
  copyProject(target, fftw, project);
  const args = [
    ...['--napi', '--target', process.versions.node, '--arch', target.arch],
    ...(target.libc ? ['--tag-libc', '--libc', target.libc] : []),
    ...['--cwd', project, '--out', root],
  ];
  const env = { ...localHeaders(), JOBS: 'max', ...(await toolchainFor(target, scratch)) };
  await run(process.execPath, [require.resolve('prebuildify/bin.js'), ...args], root, env);
}
