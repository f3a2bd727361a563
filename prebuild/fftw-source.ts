// Gets FFTW's source.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cache, run } from './shell';

export const fftwVersion = '3.3.10';
const name = `fftw-${fftwVersion}`;
export const fftwAddress = `https://www.fftw.org/${name}.tar.gz`;
const sha256 = '56c932549852cddcfafdab3820b0200c7742675be92179e59e6215b340e26467';

/** Debian and Ubuntu keep the original tarball. This leaves the system's apt settings alone. */
async function fromApt(folder: string): Promise<Buffer> {
  const format = 'deb-src $(REPO_URI) $(RELEASE) main';
  const known = await run('apt-get', ['indextargets', '--no-release-info', '--format', format]);
  const mirrors = known.split('\n').filter((line) => /\/(debian|ubuntu)\S* \w+ main/.test(line));
  mkdirSync(join(folder, 'lists/partial'), { recursive: true });
  mkdirSync(join(folder, 'sources'));
  writeFileSync(join(folder, 'sources/fftw.list'), [...new Set(mirrors)].join('\n'));
  const options = [
    '-oDir::Etc::SourceList=/dev/null',
    `-oDir::Etc::SourceParts=${folder}/sources`,
    `-oDir::State::Lists=${folder}/lists`,
    `-oDir::Cache=${folder}`,
  ];
  await run('apt-get', [...options, 'update']);
  await run('apt-get', [...options, 'source', '--download-only', 'fftw3'], folder);
  return readFileSync(join(folder, `fftw3_${fftwVersion}.orig.tar.gz`));
}

async function fromAuthors(): Promise<Buffer> {
  const response = await fetch(fftwAddress);
  if (!response.ok) throw new Error(`${fftwAddress} answered ${response.status}`);
  return Buffer.from(await response.arrayBuffer());
}

async function download(folder: string): Promise<Buffer> {
  const given = process.env.MULTIGABOR_FFTW_TARBALL;
  if (given) return readFileSync(given);
  const failures: string[] = [];
  for (const from of [fromApt, fromAuthors]) {
    try {
      return await from(folder);
    } catch (error) {
      failures.push((error as Error).message);
    }
  }
  throw new Error(
    `FFTW's source could not be had. Set MULTIGABOR_FFTW_TARBALL to a copy of ${fftwAddress}.\n${failures.join('\n')}`,
  );
}

/** The folder of the unpacked source. */
export async function fftwSource(): Promise<string> {
  const source = join(cache, name);
  if (existsSync(source)) return source;
  const folder = join(cache, 'download');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const tarball = await download(folder);
  const found = createHash('sha256').update(tarball).digest('hex');
  if (found !== sha256) {
    throw new Error(`Expected ${name}.tar.gz with the SHA-256 ${sha256}, but got ${found}`);
  }
  writeFileSync(join(folder, 'fftw.tar.gz'), tarball);
  await run('tar', ['-xzf', 'fftw.tar.gz'], folder);
  renameSync(join(folder, name), source);
  rmSync(folder, { recursive: true });
  return source;
}
