import { describe, expect, test } from 'vitest';
import { lineUp } from '../../bench/lineup';
import { type Contestant, race } from '../../bench/race';
import { noise, paperJob, rowNamed } from '../../bench/work';

const job = paperJob(rowNamed('512/2048'), noise(16));
const run = { coldMs: 1, snrDb: 60, iterations: 1 };

describe('a race', () => {
  test('takes turns, each for its own number of rounds, and drops one that fails', async () => {
    let turns = '';
    const contestant = (name: string, repeats?: number): Contestant => ({
      name,
      repeats,
      async run() {
        turns += name;
        if (turns === 'abcab') throw new Error('out of memory');
        return run;
      },
    });
    const { outcomes } = await race(job, [contestant('a'), contestant('b'), contestant('c', 1)], 3);
    expect(turns).toBe('abcaba');
    expect(outcomes).toEqual({
      a: { runs: [run, run, run] },
      b: { missing: 'failed', reason: 'out of memory' },
      c: { runs: [run] },
    });
  });
});

test('a lineup has only those asked for, and the peers with their own rounds', () => {
  const everyone = ['local', 'global', 'ltfat', 'ltfat-cyclic', 'mptk'].map((name) => ({
    name,
    run: async () => run,
  }));
  const lineup = { repeats: 3, threads: 2, ltfatRepeats: 1, mptkRepeats: 2 };
  const chosen = lineUp(everyone, { ...lineup, only: ['mptk', 'ltfat-cyclic', 'local'] });
  expect(chosen.map(({ name, repeats }) => [name, repeats])).toEqual([
    ['local', undefined],
    ['ltfat-cyclic', 1],
    ['mptk', 2],
  ]);
  expect(() => lineUp(everyone, { ...lineup, only: ['against'] })).toThrow('--against');
});
