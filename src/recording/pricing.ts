import Big from 'big.js';
import type { Sql } from '../database/database.js';
import type { Accounts } from '../directory/accounts.js';
import { BriefCache } from '../directory/brief-cache.js';
import type { LogRow } from '../logs/tables.js';
import type { Decimal } from '../values/decimal.js';
import { isObject } from '../values/json.js';
import { listRate, type Rate } from './list-prices.js';
import { findRates, type ModelRate } from './model-rate.js';

type Row = Partial<LogRow> & Pick<LogRow, 'occurredAt'>;

/** A number of tokens, and their price per million. */
type Charge = [tokens: number, perMillion: Decimal];

/** inputTokens includes every other count here, so each token is charged in exactly one of these parts. */
function inputCharges(row: Row, rate: Rate): Charge[] {
  const read = row.aiCachedInputTokens ?? 0;
  const hour = row.aiHourCacheWriteTokens ?? 0;
  const written = row.aiCacheWriteTokens ?? hour;
  const audio = row.aiInputAudioTokens ?? 0;
  const uncached = Math.max(0, (row.aiInputTokens ?? read + written + audio) - read - written);
  // A log does not say how much of its audio was cached, so only the audio that exceeds the uncached input counts so.
  const uncachedAudio = Math.min(audio, uncached);
  const readAudio = Math.min(audio - uncachedAudio, read);

  const readRate = rate.cachedInputPerMillion ?? rate.inputPerMillion;
  const writeRate = rate.cacheWritePerMillion ?? rate.inputPerMillion;
  const audioRate = rate.inputAudioPerMillion ?? rate.inputPerMillion;
  return [
    [uncached - uncachedAudio, rate.inputPerMillion],
    [uncachedAudio, audioRate],
    [read - readAudio, readRate],
    [readAudio, rate.cachedAudioPerMillion ?? rate.cachedInputPerMillion ?? audioRate],
    [written - hour, writeRate],
    [hour, rate.hourCacheWritePerMillion ?? writeRate],
  ];
}

function outputCharges(row: Row, rate: Rate): Charge[] {
  const audio = row.aiOutputAudioTokens ?? 0;
  const image = row.aiOutputImageTokens ?? 0;
  const text = row.aiOutputTokens == null ? (row.aiReasoningTokens ?? 0) : row.aiOutputTokens - audio - image;
  const reasoning = Math.min(row.aiReasoningTokens ?? 0, text);
  return [
    [text - reasoning, rate.outputPerMillion],
    [reasoning, rate.reasoningPerMillion ?? rate.outputPerMillion],
    [audio, rate.outputAudioPerMillion ?? rate.outputPerMillion],
    [image, rate.outputImagePerMillion ?? rate.outputPerMillion],
  ];
}

function costOf(row: Row, rate: Rate): Decimal {
  const tokens = [...inputCharges(row, rate), ...outputCharges(row, rate)].reduce(
    (total, [count, perMillion]) => (count === 0 ? total : total.plus(new Big(perMillion).times(count))),
    new Big(0),
  );
  const calls = new Big(rate.perThousandWebSearches ?? 0)
    .times(row.aiWebSearches ?? 0)
    .plus(rate.perThousandCalls ?? 0);
  return tokens.times('1e-6').plus(calls.times('1e-3')).toFixed();
}

const TOKEN_COLUMNS = [
  'aiInputTokens',
  'aiOutputTokens',
  'aiCachedInputTokens',
  'aiCacheWriteTokens',
  'aiHourCacheWriteTokens',
  'aiReasoningTokens',
  'aiInputAudioTokens',
  'aiOutputAudioTokens',
  'aiOutputImageTokens',
] as const;

/** The size of the prompt, which decides the price tier. A row of a usage report sums many calls, so it has an average. */
function promptTokensOf({ action, metadata, aiInputTokens }: Row): number {
  const calls = action?.startsWith('usage.') && isObject(metadata) ? Number(metadata.requestCount) : 1;
  return (aiInputTokens ?? 0) / (calls >= 1 ? calls : 1);
}

/**
 * Calculates the cost of an AI call that reports none. It uses the last of `rates` that applies, and otherwise the list
 * price.
 */
export function price(row: Row, rates: readonly ModelRate[]): void {
  const { aiModel, occurredAt } = row;
  if (row.aiCost != null || !aiModel) return;
  const hasTokens = TOKEN_COLUMNS.some((column) => row[column] != null);
  if (!hasTokens && !row.aiWebSearches) return;
  const configured = rates.findLast((it) => it.model === aiModel && (it.effectiveFrom ?? '') <= occurredAt);
  const rate: Rate | undefined = configured ?? listRate(aiModel, row.aiProvider, occurredAt, promptTokensOf(row));
  // A call of which nothing can be priced has an unknown cost, and is not free.
  if (!rate || !(hasTokens || rate.perThousandWebSearches)) return;
  row.aiCost = costOf(row, rate);
  row.aiCostSource = configured ? 'CONFIGURED_RATE' : 'LIST_PRICE';
}

/** Caches, for each account, its ancestors' rates followed by its own, so that the nearest account's rate wins. */
export class Rates extends BriefCache<number, ModelRate[]> {
  constructor(
    private readonly sql: Sql,
    accounts: Accounts,
  ) {
    super(async (id) => {
      const parentId = (await accounts.get(id))?.parentId;
      return [...((parentId ? await this.get(parentId) : undefined) ?? []), ...(await findRates(sql, id))];
    });
  }

  /** Returns the rates of an account and of some of its tenants. The tenants' own are read in one query, without the cache. */
  async withTenants(parentId: number, tenants: readonly { id: number }[]): Promise<Map<number, ModelRate[]>> {
    const inherited = (await this.get(parentId)) ?? [];
    const ids = tenants.map(({ id }) => id);
    const rates = new Map([parentId, ...ids].map((id) => [id, inherited]));
    for (const rate of ids.length > 0 ? await findRates(this.sql, ...ids) : []) {
      rates.set(rate.accountId, [...(rates.get(rate.accountId) ?? []), rate]);
    }
    return rates;
  }
}
