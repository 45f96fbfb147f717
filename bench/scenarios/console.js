import { chromium } from 'playwright-core';
import { latencies, report } from '../support/measure.js';
import { ADMIN_KEY } from '../support/programs.js';

const MONTH = 'from=2026-03-01&to=2026-03-31';

/** The largest tenant's busiest actor and resource. */
async function busiest(testbed, { id: account, key }) {
  const top = async (groupBy) =>
    (await testbed.ask(key, `{ logStats(filter: {kinds: [AUDIT]}, groupBy: [${groupBy}], top: 1) { keys } }`))
      .logStats[0].keys;
  const [[actor], [type, id]] = [await top('ACTOR_ID'), await top('RESOURCE_TYPE, RESOURCE_ID')];
  return { actor, resource: new URLSearchParams({ type, id, account }) };
}

/** A page has loaded when the element has its text, nothing is marked as loading, and no query is under way. */
async function signedIn(browser, url, key) {
  const page = await (
    await browser.newContext({ viewport: { width: 1500, height: 900 }, timezoneId: 'UTC' })
  ).newPage();
  await page.addInitScript(`window.running = 0;
    const original = fetch;
    window.fetch = (...args) => (running++, original(...args).finally(() => running--));`);
  await page.goto(url);
  await page.getByLabel('API key').fill(key);
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Sign out' }).waitFor();
  return async ([path, element]) => {
    await page.goto(url + path);
    const hasLoaded = (selector) =>
      globalThis.running === 0 &&
      /\w/.test(globalThis.document.querySelector(selector)?.textContent ?? '') &&
      !globalThis.document.querySelector('.skeleton, [aria-busy=true]');
    await page.waitForFunction(hasLoaded, element);
    if (await page.getByRole('alert').count())
      throw new Error(`${path}: ${await page.getByRole('alert').first().innerText()}`);
  };
}

export async function consolePages(testbed, { rounds }) {
  const [tenant] = testbed.tenants;
  const { actor, resource } = await busiest(testbed, tenant);
  // The number of actors is the last figure to arrive.
  const breakdown = (query) => [`/usage?${MONTH}&breakdown=${query}`, '.total [data-column=actorCount]'];
  const pages = {
    'An actor': [`/actors/${actor}?${MONTH}`, '.habits a'],
    'A resource': [`/resource?${resource}`, '.history li'],
    'AI by actor': breakdown('AI&by=ACTOR_ID'),
    'AI by a metadata key': breakdown('AI&by=METADATA&key=feature'),
    'Requests by route': breakdown('REQUEST&by=ROUTE'),
  };
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM_PATH ?? '/usr/bin/chromium' });
  try {
    for (const [who, key] of Object.entries({ 'the largest tenant': tenant.key, 'the platform': ADMIN_KEY })) {
      const load = await signedIn(browser, testbed.server.url, key);
      const all = [[`/?${MONTH}`, '.histogram svg'], ...Object.values(pages)];
      const [logs, ...times] = await latencies(
        rounds,
        all.map((page) => () => load(page)),
      );
      for (const [index, name] of Object.keys(pages).entries()) {
        report(`${name} for ${who}, against the Logs page`, times[index], logs, 'ms', { atMost: 3 });
      }
    }
  } finally {
    await browser.close();
  }
}
