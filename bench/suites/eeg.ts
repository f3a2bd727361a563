// Epochs of EEG to −20 dB, beside empi. Each side has one thread, and is timed by the processor.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { decomposeSync, dictionariesFor, type Options } from 'multigabor';
import { eegRate, epoch, epochLength } from '../eeg';
import { runProcess, scratchPath } from '../process';
import type { Suite } from '../report';
import { change, milliseconds, table, times, whole } from '../tables';

const errorDb = -20;
/** Epochs for each process of empi, so that a long run shows its progress. */
const batchSize = 10;

/** What docs/signals.md recommends comes first. */
const lineup: Record<string, Options> = {
  'cyclic, kernelThreshold 0.01': { algorithm: 'cyclic', kernelThreshold: 0.01 },
  cyclic: { algorithm: 'cyclic' },
  'selfProjected, kernelThreshold 0.01': { algorithm: 'selfProjected', kernelThreshold: 0.01 },
  sparse: { algorithm: 'sparse' },
  mp: {},
};

export interface Tally {
  label: string;
  epochs: number;
  atoms: number;
  processorMs: number;
}

function runOurs(label: string, epochs: Float64Array[]): Tally {
  const dictionaries = dictionariesFor({ sampleRate: eegRate, length: epochLength });
  // empi takes the signal as silent beyond its ends too, and removes no trend.
  const options: Options = { dictionaries, errorDb, edges: 'zeros', threads: 1, ...lineup[label] };
  const start = process.cpuUsage();
  let atoms = 0;
  for (const samples of epochs) {
    const result = decomposeSync(samples, options);
    if (result.errorDb > errorDb) throw new Error(`${label} stopped at ${result.errorDb} dB`);
    atoms += result.atoms.count;
  }
  const { user, system } = process.cpuUsage(start);
  return { label, epochs: epochs.length, atoms, processorMs: (user + system) / 1000 };
}

/** From the last line of the shell's `times`, which is that of its children. */
export function processorMsIn(output: string): number {
  const found = [...output.matchAll(/^(\d+)m([\d.]+)s (\d+)m([\d.]+)s$/gm)].at(-1);
  if (!found) throw new Error("expected the shell's times");
  const [, userMinutes, user, systemMinutes, system] = found.map(Number);
  return 1000 * (60 * (userMinutes + systemMinutes) + user + system);
}

async function runEmpi(program: string, epochs: Float64Array[]): Promise<Tally> {
  const [input, output] = ['epochs.f64', 'epochs.json'].map(scratchPath);
  writeFileSync(input, Buffer.concat(epochs.map(({ buffer }) => Buffer.from(buffer))));
  rmSync(output, { force: true });
  const flags =
    `--input64 -f ${eegRate} --segment-size ${epochLength} --gabor -o local ` +
    `-r ${10 ** (errorDb / 10)} --cpu-workers 1 --cpu-threads 1`;
  const timed = ['sh', '-c', '"$@" >/dev/null && times', 'sh', program];
  const run = await runProcess([...timed, input, output, ...flags.split(' ')]);
  const book: { segments: { channels: { atoms: unknown[] }[] }[] } = JSON.parse(
    readFileSync(output, 'utf8'),
  );
  const atoms = book.segments.reduce((sum, { channels }) => sum + channels[0].atoms.length, 0);
  return {
    label: 'empi',
    epochs: book.segments.length,
    atoms,
    processorMs: processorMsIn(run.output),
  };
}

export async function* measureEeg(count: number): AsyncIterable<Tally> {
  const epochs = Array.from({ length: count }, (_, seed) => epoch(seed));
  for (const label of Object.keys(lineup)) yield runOurs(label, epochs);
  const { EMPI: program } = process.env;
  for (let first = 0; program && first < count; first += batchSize) {
    yield await runEmpi(program, epochs.slice(first, first + batchSize));
  }
}

function totalsOf(tallies: Tally[]): Tally[] {
  return [...new Set(tallies.map(({ label }) => label))].map((label) => {
    const sum = (key: Exclude<keyof Tally, 'label'>) =>
      tallies.reduce((total, tally) => total + (tally.label === label ? tally[key] : 0), 0);
    return { label, epochs: sum('epochs'), atoms: sum('atoms'), processorMs: sum('processorMs') };
  });
}

export const eeg: Suite<Tally> = {
  name: 'eeg',
  tables(tallies) {
    const totals = totalsOf(tallies);
    const [{ epochs }] = totals;
    const empi = totals.find((total) => total.label === 'empi' && total.epochs === epochs);
    const { atoms = Number.NaN, processorMs = Number.NaN } = empi ?? {};
    return [
      table(`${epochs} epochs of 20 s at ${eegRate} Hz, to ${errorDb} dB`, totals, [
        ['', ({ label }) => label],
        ['ms an epoch', (total) => milliseconds(total.processorMs / total.epochs)],
        ['as fast as empi', (total) => times(processorMs / total.processorMs)],
        ['atoms', (total) => whole(total.atoms)],
        ['atoms, to empi', (total) => change(total.atoms / atoms)],
      ]),
      empi
        ? 'An atom of empi has a continuous time, frequency and scale, where ours lie on a lattice. ' +
          'Our first row includes making the kernels.'
        : 'empi did not run on all epochs. Set EMPI to its program, which you build yourself.',
    ];
  },
};
