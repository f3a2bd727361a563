// What npm runs on installation: compiles the addon, unless a prebuilt one loads.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { root } from './native-config.mjs';

const { env } = process;

/** In a process of its own, which a broken binary may take down. @returns {boolean} */
function prebuiltLoads() {
  const { status, signal, stderr } = spawnSync(
    process.execPath,
    ['--eval', "require('node-gyp-build')('.')"],
    { cwd: root, env: { ...env, PREBUILDS_ONLY: '1' }, encoding: 'utf8' },
  );
  if (status === 0) return true;
  const reason = /^Error: (.*)/m.exec(stderr)?.[1] ?? signal;
  console.error(`multigabor: no prebuilt binary loads, so it is built from source. ${reason}`);
  return false;
}

// From a git URL, npm first installs in a clone, of which it keeps only the TypeScript's output.
const inThrowawayClone =
  env._PACOTE_NO_PREPARE_ && resolve(env.npm_config_local_prefix ?? '') === resolve(root);
const wantsSource =
  env.MULTIGABOR_FFT === 'builtin' ||
  ['true', 'multigabor'].includes(env.npm_config_build_from_source ?? '');

if (!inThrowawayClone && (wantsSource || !prebuiltLoads())) await import('./build-addon.mjs');
