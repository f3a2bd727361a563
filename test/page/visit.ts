// A page opened from disk, and the things that a user does to it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BookFile, decodeAudio, type PictureOptions, writePicture } from 'multigabor/formats';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { browserPath, launchBrowser } from '../../bench/browser';
import { scratch } from '../formats/helpers';

/** In CI, a missing browser is a failure. */
export const hasNoBrowser = !browserPath && !process.env.CI;

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

export class Visit {
  constructor(readonly page: Page) {}

  /** Until the map and the waveforms are up to date. */
  async settle(): Promise<void> {
    await this.page.evaluate(
      'new Promise((done) => requestAnimationFrame(() => setTimeout(done)))',
    );
    await this.page.locator('#stage:not([aria-busy]) #waves:not([aria-busy])').waitFor();
  }

  /** The numbers on an axis, each with its place in the window. */
  async ticks(axis: 'time' | 'frequency') {
    await this.settle();
    const key = axis === 'time' ? 'x' : 'y';
    const corner = (await this.page.locator('#stage').boundingBox())?.[key] as number;
    const labels = await this.page
      .locator(`text.${axis}`)
      .evaluateAll((all, name) => all.map((one) => [one.textContent, one.getAttribute(name)]), key);
    return labels.map(([label, place]) => ({
      value: Number.parseFloat(label as string) * (label?.endsWith('k') ? 1000 : 1),
      place: corner + Number(place),
    }));
  }

  /** Where a time and a frequency lie on the first map, as its linear axes tell. */
  async placeOf(time: number, frequency: number): Promise<[x: number, y: number]> {
    const along = async (axis: 'time' | 'frequency', value: number) => {
      const [one, next] = await this.ticks(axis);
      return (
        one.place + ((value - one.value) * (next.place - one.place)) / (next.value - one.value)
      );
    };
    return [await along('time', time), await along('frequency', frequency)];
  }

  async drag(from: [number, number], to: [number, number]): Promise<void> {
    const [start, end] = [await this.placeOf(...from), await this.placeOf(...to)];
    await this.page.mouse.move(...start);
    await this.page.mouse.down();
    await this.page.mouse.move(...end, { steps: 2 });
    await this.page.mouse.up();
  }

  async save() {
    const download = this.page.waitForEvent('download');
    await this.page.getByRole('button', { name: 'Save WAV' }).click();
    return decodeAudio(readFileSync(await (await download).path()));
  }
}

/** The test fails if the page makes a request, or writes to the console. */
export async function open(path: string, options: BrowserContextOptions = {}): Promise<Visit> {
  browser ??= launchBrowser();
  const page = await (await browser).newPage({
    viewport: { width: 1100, height: 700 },
    ...options,
  });
  const { href } = pathToFileURL(path);
  const [requests, complaints]: string[][] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect({ requests, complaints }).toEqual({ requests: [href], complaints: [] });
  });
  await page.goto(href);
  const visit = new Visit(page);
  await visit.settle();
  return visit;
}

export async function show(
  file: BookFile,
  options?: PictureOptions,
  context?: BrowserContextOptions,
) {
  const path = join(scratch(), 'page.html');
  await writePicture(path, file, options);
  return open(path, context);
}

/** The energy of the difference against that of `expected`, in dB. */
export function gapDb(actual: ArrayLike<number>, expected: Float64Array): number {
  expect(actual.length).toBe(expected.length);
  const gap = expected.reduce((sum, sample, at) => sum + (sample - actual[at]) ** 2, 0);
  return 10 * Math.log10(gap / expected.reduce((sum, sample) => sum + sample ** 2, 0));
}
