// Headless Chromium, for the page's benchmark and its tests.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const names = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
const folders = process.env.PATH?.split(delimiter) ?? [];

export const browserPath = names
  .flatMap((name) => folders.map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

export function launchBrowser(): Promise<Browser> {
  if (!browserPath) throw new Error(`No browser on the PATH. Install one of: ${names.join(', ')}`);
  return chromium.launch({
    executablePath: browserPath,
    args: ['--disable-gpu', '--disable-quic'],
  });
}
