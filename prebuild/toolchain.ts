// The compiler that node-gyp runs for a release, and its flags beyond those of binding.gyp.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './shell';
import type { Target } from './targets';
import { cpuOf } from './zig';
import { findZig } from './zig-install';

/** What Node calls. */
const exported = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];

/** A version script, without which the C++ runtime inside would mix with the host's. Gives its path. */
export function writeExports(scratch: string): string {
  const path = join(scratch, 'exports.map');
  writeFileSync(path, `{ global: ${exported.join('; ')}; local: *; };\n`);
  return path;
}

/** node-gyp writes build files only for the system that it runs on. */
export function gypCanBuild(target: Target): boolean {
  return target.platform === process.platform;
}

/** Visual Studio links the result of this triple, and not that of MinGW's. */
export function asGypLinks(target: Target): Target {
  return { ...target, triple: target.triple.replace('windows-gnu', 'windows-msvc') };
}

/** As make hands it to the shell. */
function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''").replaceAll('$', '$$$$')}'`;
}

function zigFlags(target: Target): string[] {
  return ['-target', target.triple, `-mcpu=${cpuOf(target)}`];
}

/** Zig compiles its C++ runtime to match these. */
const zigLinkFlags = ['-O3', '-s'];

/** Zig compiles that runtime when it is first linked. This lets it do so beside other work. */
export async function prepareToolchain(target: Target, scratch: string): Promise<void> {
  if (target.platform !== 'linux') return;
  writeFileSync(join(scratch, 'empty.cc'), '');
  const args = [...zigFlags(target), ...zigLinkFlags, '-shared', '-pthread', 'empty.cc'];
  await run((await findZig()).executable, ['c++', ...args, '-o', 'empty'], scratch);
}

/** On Linux, Zig stands in for the system's compiler, which would ask for the system's own glibc. */
async function linuxToolchain(target: Target, scratch: string): Promise<NodeJS.ProcessEnv> {
  const zig = quoted((await findZig()).executable);
  const flags = zigFlags(target).join(' ');
  const compiling = `-Werror -g0 -ffunction-sections ${quoted(`-ffile-prefix-map=${root}=.`)}`;
  const linking = ['-Wl,--gc-sections', quoted(`-Wl,--version-script,${writeExports(scratch)}`)];
  return {
    CC: `${zig} cc ${flags}`,
    CXX: `${zig} c++ ${flags}`,
    CFLAGS: compiling,
    CXXFLAGS: compiling,
    LDFLAGS: [...zigLinkFlags, ...linking].join(' '),
  };
}

function appleToolchain(): NodeJS.ProcessEnv {
  const floor = '-mmacosx-version-min=11.0';
  const exports = exported.map((name) => `-Wl,-exported_symbol,_${name}`).join(' ');
  return { CFLAGS: floor, CXXFLAGS: floor, LDFLAGS: `${floor} ${exports} -Wl,-dead_strip,-S,-x` };
}

/** Variables for node-gyp's environment. On Windows it finds Visual Studio by itself. */
export async function toolchainFor(target: Target, scratch: string): Promise<NodeJS.ProcessEnv> {
  if (target.platform === 'linux') return linuxToolchain(target, scratch);
  return target.platform === 'darwin' ? appleToolchain() : {};
}
