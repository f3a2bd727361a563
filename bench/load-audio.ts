// The load benchmark's measures of reading recordings. FFmpeg makes their files.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { decomposeStream } from 'multigabor';
import { readAudio, streamAudio } from 'multigabor/formats';
import { type Finding, type measures, minMagnitude } from './load-measures';
import { runProcess, scratchPath } from './process';
import { pianoSignal, root, sampleRate } from './signal';

const folder = join(root, 'build', 'recordings');

/** Makes a file with FFmpeg, unless an earlier run has left it. */
function encoded(name: string, args: string[], input?: () => Uint8Array): string {
  const [path, draft] = [join(folder, name), join(folder, `draft-${name}`)];
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args, draft], { input: input?.() });
  renameSync(draft, path);
  return path;
}

/** Two pieces, one for each channel. */
function stereoPiano(): string {
  const format = ['-f', 's16le', '-ar', String(sampleRate), '-ac', '2', '-i', '-'];
  return encoded('piano.wav', format, () => {
    const pieces = [1, 2].map((seed) => pianoSignal(undefined, seed));
    const frames = Int16Array.from(
      { length: 2 * pieces[0].length },
      (_, at) => pieces[at % 2][at >> 1],
    );
    return new Uint8Array(frames.buffer);
  });
}

/** The piano, or the recording that MULTIGABOR_MUSIC names, over and over. */
function music(minutes: number, extension: string): string {
  const source = process.env.MULTIGABOR_MUSIC ?? stereoPiano();
  const format = ['-vn', '-ar', String(sampleRate), '-ac', '2', '-t', String(60 * minutes)];
  const name = `${basename(source)}-${minutes}.${extension}`;
  return encoded(name, ['-stream_loop', '-1', '-i', source, ...format]);
}

/** Runs Node, and returns its most resident memory in megabytes. */
async function peakOf(...args: string[]): Promise<number> {
  const { peakBytes } = await runProcess([process.execPath, ...args]);
  if (peakBytes === undefined) throw new Error('This measure needs GNU time');
  return peakBytes / 1e6;
}

async function readingStall(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const extension of ['mp3', 'flac', 'wav']) {
    const path = music(5, extension);
    const delays = monitorEventLoopDelay({ resolution: 1 });
    delays.enable();
    // A stall is counted only between two ticks of the monitor.
    await sleep(10);
    const start = performance.now();
    await readAudio(path);
    const seconds = (performance.now() - start) / 1000;
    await sleep(10);
    delays.disable();
    const what = `reading five minutes of stereo ${extension.toUpperCase()}`;
    findings.push(
      { what, value: seconds, unit: 's' },
      { what: '  longest stall of the event loop', value: delays.max / 1e6, unit: 'ms' },
    );
  }
  return findings;
}

async function decomposeLeft(path: string): Promise<void> {
  async function* left() {
    for await (const [samples] of await streamAudio(path)) yield samples;
  }
  for await (const _ of decomposeStream(left(), { minMagnitude }));
}

async function streamedRecording(): Promise<Finding[]> {
  const part = music(5, 'mp3');
  const hour = encoded(`hour-${basename(part)}`, ['-stream_loop', '11', '-i', part, '-c', 'copy']);
  const peak = await peakOf(__filename, hour);
  return [{ what: 'peak memory for an hour of MP3 streamed', value: peak, unit: 'MB' }];
}

async function commandMemory(): Promise<Finding[]> {
  const command = [join(root, 'dist/cli/main.js'), 'decompose', music(30, 'flac')];
  const peak = await peakOf(...command, '-b', scratchPath('book.arrow'));
  const what = 'peak memory of the command, 30 minutes of stereo with -b';
  return [{ what, value: peak, unit: 'MB' }];
}

export const audioMeasures: typeof measures = { readingStall, streamedRecording, commandMemory };

if (require.main === module) decomposeLeft(process.argv[2]);
