import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { atEnd } from './database.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const onPath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => NAMES.map((it) => path.join(folder, it)));
const executablePath =
  process.env.CHROMIUM_PATH ??
  [...onPath, '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'].find(existsSync);

if (!executablePath && process.env.CI)
  throw new Error('There is no Chromium on PATH, and CI may not skip browser tests.');
if (!executablePath) process.stderr.write('Skipping the browser tests: put Chromium on PATH, or set CHROMIUM_PATH.\n');

export const hasBrowser = Boolean(executablePath);

export async function openBrowser() {
  const browser = await chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
  atEnd(() => browser.close());
  return browser;
}
