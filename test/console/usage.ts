import { readFileSync } from 'node:fs';
import { button, signIn } from './visit.js';

/** Signs in with the browser's clock stopped, in New York, so that no test depends on the day that it runs. */
export async function signInAt(api, time, path, options = {}) {
  const page = await signIn(api, '/settings', { timezoneId: 'America/New_York', ...options });
  await page.clock.setFixedTime(time);
  await page.goto(api.url + path);
  return page;
}

export const NAMES = '.breakdown .groups th';
/** Selects a column's main figures, starting with the total. */
export const column = (name) => `.breakdown [data-column=${name}] > span`;

export async function chooseRange(page, current, wanted) {
  await button(page, current).click();
  await button(page, wanted).click();
}

export async function downloadedLines(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download CSV').click()]);
  return readFileSync(await download.path(), 'utf8')
    .replace('\ufeff', '')
    .trimEnd()
    .split('\r\n');
}
