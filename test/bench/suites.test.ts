import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { removeScratch, scratchPath } from '../../bench/process';
import type { Outcome, Race, Run } from '../../bench/race';
import { record } from '../../bench/report';
import { algorithms } from '../../bench/suites/algorithms';
import { paper } from '../../bench/suites/paper';
import { recordings } from '../../bench/suites/recordings';
import { cutClips, throughput } from '../../bench/suites/throughput';
import { defaultTask, Sound } from '../../bench/work';

const run = { coldMs: 1, snrDb: 40, iterations: 1 };
const failed: Outcome = { missing: 'failed', reason: 'ended with 9' };

function timed(...times: number[]): Outcome {
  return { runs: times.map((warmMs) => ({ ...run, warmMs, coldMs: 2 * warmMs })) };
}

const once = (figures: Partial<Run>): Outcome => ({ runs: [{ ...run, ...figures }] });

function row(label: string, outcomes: Race['outcomes'], group = 'rows'): Race {
  return { label, group, sound: label, length: 16, task: defaultTask, outcomes };
}

afterAll(removeScratch);

describe("the paper's table", () => {
  const tooLarge: Outcome = { missing: 'too large', reason: 'would need 30 GB' };
  const first = row('one', { local: timed(90, 100, 130), ltfat: timed(1000), mptk: timed(15000) });
  const second = row('two', { local: timed(100), ltfat: timed(9000), mptk: tooLarge });
  const text = (...races: Race[]) => paper.tables(races).join('\n');

  test('gives the geometric mean of the medians, for those that were entered', () => {
    expect(text(first, second)).toContain('| one | 100 ±20 % | 1,000 |');
    expect(text(first, second)).toContain('of 2 rows** | 30.0× | 30.0× |\n');
    expect(text(first, second)).not.toContain('other build');
  });

  test('compares with MPTK where it ran, and says why it did not elsewhere', () => {
    expect(text(first, second)).toContain('of 2 rows** | 300× | 150× |');
    expect(text(first, second)).toContain('- mptk, too large: would need 30 GB (two)');
    expect(paper.chart?.([first, second])).toContain('mptk: too large');
  });

  test.each(['local', 'ltfat'])('has no mean when %s fails on a row', (name) => {
    const races = [first, row('two', { ...second.outcomes, [name]: failed })];
    expect(text(...races)).toContain('of 2 rows** | – | – |');
    expect(text(...races) + paper.chart?.(races)).not.toContain('NaN');
  });
});

describe('the recordings', () => {
  test('have one mean for the songs and one for the clips', () => {
    const races = [200, 800, 100, 900].map((time, index) =>
      row(`${index}`, { local: timed(100), against: timed(time) }, index < 2 ? 'songs' : 'clips'),
    );
    const [ratios] = recordings.tables(races);
    expect(ratios).toContain('of 2 songs** | 4.00× |');
    expect(ratios).toContain('of 2 clips** | 3.00× |');
  });

  test('do not count fewer atoms for an order that stops short of the error', () => {
    const ratios = (snrDb: number) =>
      recordings.tables([
        row('one', { local: once({ snrDb, atoms: 90 }), global: once({ atoms: 100 }) }),
      ])[0];
    expect(ratios(40)).toContain('| one | -10.00 % |');
    expect(ratios(39)).toContain('| one | – |');
  });
});

describe('the algorithms', () => {
  const outcomes = {
    mp: once({ warmMs: 50, atoms: 100 }),
    sparse1: once({ warmMs: 100, atoms: 80, atomEnergy: 0.9 }),
    sparse2: failed,
  };
  const against = once({ warmMs: 200, atoms: 160 });

  test("are held against the other build's plain pursuit, or else against ours", () => {
    const summary = (of: Race['outcomes']) => algorithms.tables([row('one', of)])[0];
    expect(summary(outcomes)).toContain('effort 1 | 2.00× | -20.00 % | 0.900 |');
    expect(summary({ against, ...outcomes })).toContain('effort 1 | 0.50× | -50.00 % | 0.900 |');
  });

  test('show one that refuses as failed, and do not draw it', () => {
    const races = [row('one', outcomes)];
    expect(algorithms.tables(races)[0]).toContain('effort 2 | failed |');
    expect(algorithms.chart?.(races)).toContain('effort 1');
    expect(algorithms.chart?.(races)).not.toMatch(/effort 2|NaN/);
  });
});

describe('throughput', () => {
  test('takes five seconds from each sound in turn, at its own rate', () => {
    const ramp = (from: number, length: number, rate: number) =>
      new Sound(
        'ramp',
        Float64Array.from({ length }, (_, index) => from + index),
        rate,
      );
    const clips = cutClips([ramp(0, 11, 1), ramp(100, 30, 2)], 6);
    expect(clips.map(([first]) => first)).toEqual([0, 100, 5, 110, 0, 120]);
    expect(clips.map(({ length }) => length)).toEqual([5, 10, 5, 10, 5, 10]);
    expect(() => cutClips([ramp(0, 4, 1)], 1)).toThrow('shorter than 5 seconds');
  });

  test('is the clips over the time of the second pass', () => {
    const served = { ...row('one', { local: timed(500) }), clips: 40 };
    expect(throughput.tables([served])[0]).toContain('| one | 80.0 |');
  });
});

test('a run that is cut short keeps what it measured', async () => {
  const quiet = vi.spyOn(console, 'error').mockImplementation(() => {});
  const first = row('one', { local: timed(100) });
  async function* results() {
    yield first;
    throw new Error('cut short');
  }
  const path = scratchPath('report.json');
  await expect(record(paper, results(), path)).rejects.toThrow('cut short');
  expect(JSON.parse(readFileSync(path, 'utf8')).results).toEqual([first]);
  quiet.mockRestore();
});
