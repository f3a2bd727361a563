// The load benchmark: `node build/bench/load.js [measure ...]`.
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { buildInfo } from 'multigabor';
import { audioMeasures } from './load-audio';
import { type Finding, measures as pursuitMeasures } from './load-measures';
import { pianoSignal } from './signal';

const measures = { ...pursuitMeasures, ...audioMeasures };
const childFlag = '--child';

function line({ what, value, unit }: Finding): string {
  return `${what.padEnd(58)}${value.toFixed(2).padStart(8)} ${unit}`;
}

function report(names: string[]): void {
  const unknown = names.find((name) => !Object.hasOwn(measures, name));
  if (unknown) throw new Error(`No measure ${unknown}. Try ${Object.keys(measures).join(', ')}`);
  const { fft, simd } = buildInfo();
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, ${simd}, ${fft}`);
  // Playing the piece for the first time must not count against any measure.
  pianoSignal();
  for (const name of names) {
    const output = execFileSync(process.execPath, [__filename, childFlag, name]);
    const findings: Finding[] = JSON.parse(output.toString());
    for (const finding of findings) console.log(line(finding));
  }
}

const args = process.argv.slice(2);
if (args[0] === childFlag) {
  measures[args[1]]().then((findings) => console.log(JSON.stringify(findings)));
} else {
  report(args.length > 0 ? args : Object.keys(measures));
}
