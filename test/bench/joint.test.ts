import { writeFileSync } from 'node:fs';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { mptkMeasured } from '../../bench/peers';
import { removeScratch, scratchPath } from '../../bench/process';
import { attempt, type Contestant, type Outcome, type Run, race } from '../../bench/race';
import { readChannels } from '../../bench/recordings';
import { joint, spreadOver } from '../../bench/suites/joint';
import { following, likeForLike } from '../../bench/suites/mptk';
import { defaultTask, type Job, noise, Sound } from '../../bench/work';
import { example } from '../mptk/helpers';

const run = { coldMs: 20, warmMs: 10, snrDb: 40, iterations: 100, atoms: 99, peakBytes: 1e8 };
const once = (figures: Partial<Run> = {}): Outcome => ({ runs: [{ ...run, ...figures }] });
const row = (outcomes: Record<string, Outcome>) => [
  { label: 'one', sound: 'one', length: 16, task: defaultTask, outcomes },
];

afterEach(() => vi.unstubAllEnvs());
afterAll(removeScratch);

describe('the race with MPTK', () => {
  test('gives ratios only at the same error', () => {
    const mptk = { coldMs: 8000, warmMs: undefined, atoms: 100, peakBytes: 3e9 };
    const ratios = (snrDb: number) =>
      likeForLike.tables(row({ local: once(), mptk: once({ ...mptk, snrDb }) }))[0];
    expect(ratios(40.01)).toContain('| one | 400× | 800× | 30.0× | -1.00 % |');
    expect(ratios(39.9)).toContain('| one | – | – | – | – |');
  });

  test('takes MPTK as far as we came, and not much further', async () => {
    const job: Job = { label: 'one', sound: noise(16), task: defaultTask };
    const peer = { name: 'mptk', excuse: vi.fn(), run: vi.fn<Contestant['run']>(async () => run) };
    const stalled = { name: 'local', run: async () => ({ ...run, snrDb: 31 }) };
    await race(job, [stalled, following(peer)], 1);
    for (const asked of [peer.excuse, peer.run]) {
      expect(asked.mock.calls[0][0].task).toMatchObject({ errorDb: -31, maxIterations: 125 });
    }
  });

  test.skipIf(process.platform === 'win32')("measures MPTK's error on its book", async () => {
    const mock = scratchPath('mpd.js');
    const output = 'MP DURATION 1 s\nResult - [40] iterations\nThe SNR is now [99]';
    writeFileSync(
      mock,
      `#!${process.execPath}\nconsole.log(${JSON.stringify(output)});
      require('fs').copyFileSync(${JSON.stringify(example('stereo.book.bin'))}, process.argv.at(-2));`,
      { mode: 0o755 },
    );
    vi.stubEnv('MPTK_MPD', mock);
    vi.stubEnv('MPTK_CONFIG_FILENAME', mock);
    const job = {
      label: 'one',
      sound: await readChannels(example('stereo.wav')),
      task: defaultTask,
    };
    expect(await attempt(mptkMeasured, job)).toMatchObject({ snrDb: expect.closeTo(13.1075, 4) });
  });
});

describe('the joint step', () => {
  test('is held against as many single steps as it has channels', () => {
    const outcomes = { '1 channel': once(), '32 channels': once({ warmMs: 480, iterations: 200 }) };
    expect(joint.tables(row(outcomes))[0]).toContain('| one | 0.75× |');
  });

  test('is timed on channels that differ in delay and level', () => {
    expect(spreadOver(new Sound('ramp', Float64Array.of(4, 8, 12)), 2).channels).toEqual([
      Float64Array.of(4, 8, 12),
      Float64Array.of(0, 3, 6),
    ]);
  });
});
