// Builds the addon for one target: with prebuildify where node-gyp can, and else with Zig alone.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { crossCompile } from './cross';
import { type Fftw, fftwSources } from './fftw';
import { buildWithGyp } from './gyp';
import { cache, root } from './shell';
import { binaryPath, type Target } from './targets';
import { asGypLinks, gypCanBuild, prepareToolchain } from './toolchain';
import { buildRuntime, buildStatic } from './zig';

/** `source` is FFTW's folder. Gives the path of the binary. */
export async function buildAddon(wanted: Target, source: string): Promise<string> {
  const withGyp = gypCanBuild(wanted);
  const target = withGyp ? asGypLinks(wanted) : wanted;
  const binary = join(root, 'prebuilds', binaryPath(target));
  const scratch = join(cache, target.triple);
  mkdirSync(scratch, { recursive: true });
  const fftw: Fftw = { headers: join(source, 'api'), library: join(scratch, 'libfftw.a') };
  await Promise.all([
    buildStatic(target, fftwSources(target, source, scratch), fftw.library),
    (withGyp ? prepareToolchain : buildRuntime)(target, scratch),
  ]);
  await (withGyp ? buildWithGyp : crossCompile)(target, fftw, scratch);
  return binary;
}
