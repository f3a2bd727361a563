import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';

let folder: string | undefined;

/** A path in a folder that goes when the process ends. */
export function scratchPath(name: string): string {
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), 'multigabor-bench-'));
    process.once('exit', removeScratch);
    process.once('SIGINT', () => process.exit(130));
    process.once('SIGTERM', () => process.exit(143));
  }
  return join(folder, name);
}

export function removeScratch(): void {
  if (folder) rmSync(folder, { recursive: true, force: true });
  folder = undefined;
}

interface Ending {
  output: string;
  /** The exit code, the signal, or why the program did not start. */
  failure?: string | number;
}

function execute([program, ...args]: string[], env?: NodeJS.ProcessEnv): Promise<Ending> {
  return new Promise((resolve) => {
    execFile(program, args, { env: { ...process.env, ...env } }, (error, stdout, stderr) =>
      resolve({ output: `${stdout}\n${stderr}`, failure: error?.code ?? error?.signal }),
    );
  });
}

// GNU time sees the peak of any program from outside. Node's own figure would not do even for us:
// on Linux a child starts with the peak of the process that forked it.
const gnuTime = ['time', '--quiet', '--format', 'peak %M KiB'];
const peakLine = /peak (\d+) KiB/;
let timeProbe: Promise<Ending> | undefined;

export interface Finished {
  /** Standard output, then standard error. */
  output: string;
  /** The most resident memory; absent where there is no GNU time. */
  peakBytes?: number;
}

/** Runs a command to its end, and throws its last words if it fails. */
export async function runProcess(command: string[], env?: NodeJS.ProcessEnv): Promise<Finished> {
  timeProbe ??= execute([...gnuTime, process.execPath, '--version']);
  const prefix = peakLine.test((await timeProbe).output) ? gnuTime : [];
  const { output, failure } = await execute([...prefix, ...command], env);
  if (failure) {
    const lastLine = output.replace(peakLine, '').trim().split('\n').at(-1);
    throw new Error(`${basename(command[0])} ended with ${failure}${lastLine && `: ${lastLine}`}`);
  }
  const peak = peakLine.exec(output);
  return { output, peakBytes: peak ? 1024 * Number(peak[1]) : undefined };
}
