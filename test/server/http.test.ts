import { decompose } from 'multigabor';
import { decodeBook, encodeWav } from 'multigabor/formats';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { silentFlac } from '../formats/audio-helpers';
import { noise, notes } from '../support/signals';
import { Process } from './processes';

let server: Process;
let origin: string;

beforeAll(async () => {
  server = new Process(process.execPath, ['examples/http-server.mjs', '0']);
  [origin] = await server.says(/http:\S+(?=\n)/);
}, 60_000);
afterAll(() => server.end('SIGKILL'));

const wav = (samples: Float64Array) =>
  encodeWav({ sampleRate: 8000, channels: [samples] }, { encoding: 'float64' });

function post(body: Uint8Array | string, query = '', signal?: AbortSignal): Promise<Response> {
  return fetch(`${origin}/decompose${query}`, { method: 'POST', body, signal });
}

test('the example answers uploads with their books', async () => {
  const check = async (samples: Float64Array) => {
    const response = await post(wav(samples), '?errorDb=-20');
    const { channels } = await decodeBook(new Uint8Array(await response.arrayBuffer()));
    expect(channels[0].atoms).toEqual((await decompose(samples, { errorDb: -20 })).atoms);
  };
  await Promise.all([3000, 9000, 20_000].map((length) => check(notes(length))));
});

test('it says what is wrong with a bad request', async () => {
  const answer = async (response: Response) => [response.status, await response.text()];
  expect(await answer(await post('not sound'))).toEqual([400, expect.stringMatching(/not audio/)]);
  expect(await answer(await post(wav(notes(100)), '?errorDb=3'))).toEqual([
    400,
    expect.stringMatching(/at most 0 dB/),
  ]);
});

test.each([true, false])(
  'it refuses an hour of silence while it serves others (length in the header: %s)',
  async (isClaimed) => {
    const hour = post(silentFlac(3600, isClaimed));
    expect((await post(wav(notes(3000)), '?errorDb=-10')).status).toBe(200);
    expect([(await hour).status, await (await hour).text()]).toEqual([
      413,
      expect.stringContaining('its decoded sound needs'),
    ]);
  },
);

test('it drops the work of a client that has left, and so can stop at once', async () => {
  const endless = post(wav(noise(1_000_000)), '?errorDb=-250', AbortSignal.timeout(400));
  await expect(endless).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(await server.end('SIGTERM')).toBe(0);
});
