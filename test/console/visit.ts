import { afterEach, describe, expect } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { hasBrowser, openBrowser } from '../support/browser.js';

export const describeInBrowser = hasBrowser ? describe : describe.skip;

let browser;
let contexts = [];
let pageErrors = [];

// Every test also checks that no script failed, no security policy was violated and no other origin was requested.
afterEach(async () => {
  const found = pageErrors;
  await Promise.all(contexts.map((context) => context.close()));
  [contexts, pageErrors] = [[], []];
  expect(found).toEqual([]);
});

/** Opens a page in a fresh browser context. `alsoAllowed` lists the other origins that it may request. */
export async function visit(url, { alsoAllowed = [], ...options } = {}) {
  browser ??= await openBrowser();
  const context = await browser.newContext({ viewport: { width: 1500, height: 900 }, timezoneId: 'UTC', ...options });
  const errors = pageErrors;
  contexts.push(context);
  context.setDefaultTimeout(60_000);
  context.on('weberror', (failure) => errors.push(failure.error().message));
  context.on('console', (message) => /Security Policy|Trusted/i.test(message.text()) && errors.push(message.text()));
  context.on('request', (request) => {
    const { origin, protocol } = new URL(request.url());
    if (protocol.startsWith('http') && ![new URL(url).origin, ...alsoAllowed].includes(origin))
      errors.push(`Asked ${request.url()}`);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

export async function signIn(api, path = '/', options = {}) {
  const page = await visit(api.url + path, options);
  await page.getByLabel('API key').fill(api.key);
  await page.keyboard.press('Enter');
  await button(page, 'Sign out').waitFor();
  return page;
}

export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const link = (within, name) => within.getByRole('link', { name, exact: true });

/** Waits until the elements have exactly these texts. If they never do, the failure shows what they had. */
export async function shows(page, selector, texts) {
  const same = ([selector, texts]) =>
    JSON.stringify([...document.querySelectorAll(selector)].map((it) => it.textContent.trim())) === texts;
  await page.waitForFunction(same, [selector, JSON.stringify(texts)], { timeout: 40_000 }).catch(() => {});
  expect((await page.locator(selector).allTextContents()).map((it) => it.trim())).toEqual(texts);
}

export const listsActions = (page, actions) => shows(page, 'table.logs td.action bdi', actions);
export const counts = (page, text) => shows(page, '.histogram h2', [text]);

async function runAxe(page, options) {
  if (!(await page.evaluate(() => 'axe' in window)))
    await page.evaluate(readFileSync('node_modules/axe-core/axe.min.js', 'utf8'));
  const { violations, passes } = await page.evaluate(
    (options) => window.axe.run(document, { preload: false, ...options }),
    options,
  );
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  return {
    passes,
    serious: serious.map(({ id, nodes }) => [id, nodes.map((it) => `${it.html} ${it.failureSummary}`)]),
  };
}

/** The violations that axe rates serious or critical. It is quicker than checkWithAxe, as it describes no passes. */
export async function seriousViolations(page, options = {}) {
  return (await runAxe(page, { resultTypes: ['violations'], ...options })).serious;
}

/** Fails on any violation that axe rates serious or critical, and returns the checks that passed. */
export async function checkWithAxe(page) {
  const { serious, passes } = await runAxe(page, {});
  expect(serious).toEqual([]);
  return passes;
}
