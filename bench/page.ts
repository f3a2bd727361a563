// The page's benchmark: `node build/bench/page.js`.
/// <reference lib="dom" />

import { mkdirSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decompose } from 'multigabor';
import { writePicture } from 'multigabor/formats';
import type { Browser } from 'playwright-core';
import { launchBrowser } from './browser';
import { pianoSamples, root, sampleRate } from './signal';
import { greatest, median } from './statistics';
import { milliseconds, table, whole } from './tables';

const atoms = 200_000;
const visits = 3;
/** The wheel's steps: in until single atoms show, and out again. */
const zooms = [...Array<number>(6).fill(-300), ...Array<number>(6).fill(300)];

/** What the browser notes, in its own milliseconds. */
interface Probe {
  firstDrawn: Promise<number>;
  /** From the last wheel or key event to the frame that shows its effect. */
  latency: Promise<number>;
}
declare const probe: Probe;

/** Runs in the browser, before the page's own script. */
function addProbe(): void {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  async function drawn(): Promise<number> {
    do await frame();
    while (!document.querySelector('#stage:not([aria-busy])'));
    return performance.now();
  }
  async function playing(): Promise<number> {
    // The cursor follows the sound card's clock.
    const place = () => document.getElementById('cursor')?.style.translate;
    await frame();
    for (const start = place(); place() === start; ) await frame();
    return performance.now();
  }
  const state: Probe = { firstDrawn: drawn(), latency: Promise.resolve(0) };
  const time = (done: () => Promise<number>) => (event: Event) => {
    state.latency = done().then((end) => end - event.timeStamp);
  };
  addEventListener('wheel', time(drawn));
  addEventListener('keydown', time(playing));
  Object.assign(window, { probe: state });
}

async function visit(browser: Browser, path: string, deviceScaleFactor: number) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, deviceScaleFactor });
  await page.addInitScript(addProbe);
  await page.goto(pathToFileURL(path).href);
  const drawn = await page.evaluate(() => probe.firstDrawn);
  // All this happens while the waveform is still being synthesised, as it would for a user.
  await page.keyboard.press('Space');
  const played = await page.evaluate(() => probe.latency);
  await page.getByRole('button', { name: 'Pause' }).click();
  await page.mouse.move(700, 400);
  const redraws = [];
  for (const step of zooms) {
    const before = await page.evaluateHandle(() => ({ latency: probe.latency }));
    await page.mouse.wheel(0, step);
    redraws.push(await page.evaluate(latencyAfter, before));
  }
  await page.close();
  return { drawn, played, redrawn: greatest(redraws), typical: median(redraws) };
}

/** The wheel's event reaches the page some time after it is sent. */
async function latencyAfter({ latency }: Pick<Probe, 'latency'>): Promise<number> {
  while (probe.latency === latency) await new Promise((resolve) => setTimeout(resolve, 5));
  return probe.latency;
}

async function main(): Promise<void> {
  const book = await decompose(pianoSamples(), { errorDb: -80, maxAtoms: atoms });
  const path = join(root, 'build', 'page', 'piano.html');
  mkdirSync(join(path, '..'), { recursive: true });
  await writePicture(path, { sampleRate, channels: [book] }, { title: 'Piano' });
  const browser = await launchBrowser();
  console.log(`${cpus()[0].model}; Chromium ${browser.version()}; ${book.atoms.count} atoms`);
  for (const density of [1, 2]) {
    const results: Awaited<ReturnType<typeof visit>>[] = [];
    while (results.length < visits) results.push(await visit(browser, path, density));
    const figure = (key: keyof (typeof results)[0]) => median(results.map((result) => result[key]));
    const rows = [
      ['kB in the file', whole(statSync(path).size / 1000)],
      ['ms from opening to the map', milliseconds(figure('drawn'))],
      ['ms to redraw, the median zoom', milliseconds(figure('typical'))],
      ['ms to redraw, the slowest zoom', milliseconds(figure('redrawn'))],
      ['ms until it plays', milliseconds(figure('played'))],
    ];
    const figures = table(`1440 × 900 at a pixel density of ${density}`, rows, [
      ['', ([what]) => what],
      [`median of ${visits} visits`, ([, value]) => value],
    ]);
    console.log(`\n${figures}`);
  }
  await browser.close();
}

main();
