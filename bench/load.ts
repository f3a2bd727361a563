// The load benchmark: `node build/bench/load.js [measure ...]`. It fails if a target is missed.
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { buildInfo } from 'multigabor';
import { audioMeasures } from './load-audio';
import { type Finding, measures as pursuitMeasures } from './load-measures';
import { pianoSignal } from './signal';

const measures = { ...pursuitMeasures, ...audioMeasures };
const childFlag = '--child';

function isMet({ value, least = -Infinity, most = Infinity }: Finding): boolean {
  return value >= least && value <= most;
}

function line(finding: Finding): string {
  const { what, value, unit, least, most } = finding;
  const figure = `${what.padEnd(58)}${value.toFixed(2).padStart(8)} ${unit.padEnd(9)}`;
  if (least === undefined && most === undefined) return figure.trimEnd();
  const target = least === undefined ? `at most ${most}` : `at least ${least}`;
  return `${figure}${target}${isMet(finding) ? '' : ': MISSED'}`;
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
    if (!findings.every(isMet)) process.exitCode = 1;
  }
}

const args = process.argv.slice(2);
if (args[0] === childFlag) {
  measures[args[1]]().then((findings) => console.log(JSON.stringify(findings)));
} else {
  report(args.length > 0 ? args : Object.keys(measures));
}
