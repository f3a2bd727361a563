import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { dirname } from 'node:path';
import { buildInfo } from 'multigabor';

/** How a suite's results are shown. They are plain data, so a saved report shows the same. */
export interface Suite<Result> {
  name: string;
  /** Paragraphs of Markdown. */
  tables(results: Result[]): string[];
  /** SVG. */
  chart?(results: Result[]): string;
}

export interface Report<Result> {
  suite: string;
  date: string;
  machine: string;
  /** What else a reader must know: the threads, the other build, recordings that are missing. */
  notes?: string[];
  results: Result[];
}

function machine(): string {
  const { version, fft, simd } = buildInfo();
  const memory = `${Math.round(totalmem() / 1e9)} GB`;
  const hardware = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory}`;
  const system = `${process.platform} ${process.arch}, Node ${process.versions.node}`;
  return `${hardware}; ${system}; multigabor ${version} (${simd}, ${fft})`;
}

/** Prints the tables, and writes the chart beside the report at `path`. */
export function show<Result>(suite: Suite<Result>, report: Report<Result>, path: string): void {
  const { machine, date, notes = [], results } = report;
  const paragraphs = [`${machine}; ${date}.`, ...notes, ...suite.tables(results)];
  console.log(paragraphs.filter(Boolean).join('\n\n'));
  if (!suite.chart) return;
  const chartPath = `${path.replace(/\.json$/, '')}.svg`;
  writeFileSync(chartPath, suite.chart(results));
  console.error(`Wrote ${chartPath}`);
}

/** Saves the report after each result, so that a long run that is cut short keeps what it has. */
export async function record<Result extends { label: string }>(
  suite: Suite<Result>,
  results: AsyncIterable<Result>,
  path: string,
  notes: string[] = [],
): Promise<void> {
  const date = new Date().toISOString().slice(0, 10);
  const report: Report<Result> = {
    suite: suite.name,
    date,
    machine: machine(),
    notes,
    results: [],
  };
  mkdirSync(dirname(path), { recursive: true });
  console.error(`Saving to ${path} after each result; 'show' prints what it has.`);
  for await (const result of results) {
    report.results.push(result);
    writeFileSync(`${path}.part`, `${JSON.stringify(report)}\n`);
    renameSync(`${path}.part`, path);
    console.error(`${Math.round(process.uptime())} s: ${result.label}`);
  }
  show(suite, report, path);
}
