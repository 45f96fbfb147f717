import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { inDays } from '../evidence/support.js';
import { actorIdOf, AFTER_A_DAY, PERSON, runAt } from '../erasure/support.js';
import { testServer } from '../support/server.js';
import { button, checkWithAxe, describeInBrowser, link, shows, signIn } from './visit.js';

describeInBrowser("an actor's page", () => {
  test('exports all their logs, previews an erasure, and requests and stops it', async () => {
    const server = await testServer(AFTER_A_DAY);
    const shop = await server.admin.account('Shop');
    await shop.record([
      { ...PERSON, action: 'old', occurredAt: '2020-01-01T00:00:00Z' },
      { ...PERSON, action: 'recent', payload: 1 },
      { action: 'invite', resourceId: PERSON.actor.externalId },
    ]);
    const page = await signIn(shop, `/actors/${await actorIdOf(shop)}`, { reducedMotion: 'reduce' });

    await button(page, 'Download all their logs').click();
    await page.getByLabel('Format').selectOption('json');
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
    expect(JSON.parse(readFileSync(await download.path(), 'utf8')).map((it) => it.action)).toEqual(['old', 'recent']);

    async function requestAs(reference) {
      await button(page, 'Erase this person').click();
      await shows(page, '.erasure-preview b', ['2', '0', '1']);
      await checkWithAxe(page);
      await page.getByLabel('Reference').fill(reference);
      await button(page, 'Request erasure').click();
      await page.getByText(`The erasure ${reference} is due`).waitFor();
    }
    await requestAs('DSR-1');
    await button(page, 'Stop erasure').click();
    await button(page, 'Stop it').click();
    await requestAs('DSR-2');

    const { viewer } = await shop.query('{ viewer { account { erasures { nodes { id } } } } }');
    await runAt(server, viewer.account.erasures.nodes[1], inDays(2));
    await link(page, 'Settings').click();
    await link(page, 'Erasures').click();
    await shows(page, 'td[data-label=State]', ['Cancelled', 'Done']);

    await link(page, 'Logs').click();
    await page.locator('td.action', { hasText: 'recent' }).click();
    await page.getByText('Actor erased').waitFor();
    await shows(page, '.proof li.warn small', [
      'Not checked: They were erased. The command auditgraph verify checks that the erasure was signed.',
    ]);
    expect(await page.locator('.proof li.good').count()).toBe(3);
  });
});
