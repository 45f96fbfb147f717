import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { LRUCache } from 'lru-cache';
import { DeliveryFailure } from '../failure.js';
import { type AddressRange, NEEDS_TLS, refusalOf } from './addresses.js';

export type Resolve = (host: string) => Promise<LookupAddress[]>;

const SLOW_LOOKUP_MS = 1000;

export const usesTls = ({ protocol }: URL): boolean => protocol === 'https:' || protocol === 'tls:';
const hostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');

/** Applies the rule for addresses when a URL is saved, and again to each connection. */
export class Guard {
  /** Lookups share a few threads with the whole process, so one slow name must not take several. */
  private readonly running = new Map<string, Promise<LookupAddress[]>>();
  /** For the same reason, names that have been slow take turns. */
  private readonly slowNames = new LRUCache<string, true>({ max: 10_000 });
  private slowLookups: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly allowed: readonly AddressRange[],
    private readonly resolve: Resolve = (host) => lookup(host, { all: true }),
  ) {}

  /** Returns why a URL is refused. With TLS, a name that does not resolve yet is left to the check of each connection. */
  async refusalOf(url: URL): Promise<string | undefined> {
    const addresses = await this.addressesOf(hostOf(url)).catch(() => undefined);
    if (!addresses) return usesTls(url) ? undefined : NEEDS_TLS;
    return this.firstRefusal(url, addresses);
  }

  /**
   * The options that make Node connect to a URL's host only at allowed addresses. The addresses that are checked are the
   * very ones that it then uses, so a name cannot change between the two.
   */
  connectOptions(url: URL): { host: string; lookup: LookupFunction } {
    const host = hostOf(url);
    const checked = (addresses: LookupAddress[]): LookupAddress[] => {
      const refusal = this.firstRefusal(url, addresses);
      if (refusal) throw new DeliveryFailure(`The URL ${refusal}.`);
      return addresses;
    };
    // Node does not call `lookup` for an address.
    if (isIP(host)) checked([{ address: host, family: isIP(host) }]);
    const checkedLookup: LookupFunction = (_, { all }, callback) =>
      void this.addressesOf(host)
        .then(checked)
        .then(
          (addresses) => callback(null, all ? addresses : (addresses[0]?.address ?? ''), addresses[0]?.family),
          (error: Error) => callback(error, ''),
        );
    return { host, lookup: checkedLookup };
  }

  private firstRefusal(url: URL, addresses: readonly LookupAddress[]): string | undefined {
    const refusals = addresses.map(({ address }) => refusalOf(address, usesTls(url), this.allowed));
    return refusals.find((refusal) => refusal !== undefined);
  }

  private async addressesOf(host: string): Promise<LookupAddress[]> {
    if (isIP(host)) return [{ address: host, family: isIP(host) }];
    const running = this.running.get(host) ?? this.lookUp(host).finally(() => this.running.delete(host));
    this.running.set(host, running);
    return running;
  }

  private lookUp(host: string): Promise<LookupAddress[]> {
    const timed = (): Promise<LookupAddress[]> => {
      const startedAt = performance.now();
      return this.resolve(host).finally(() => {
        if (performance.now() - startedAt > SLOW_LOOKUP_MS) this.slowNames.set(host, true);
        else this.slowNames.delete(host);
      });
    };
    return this.slowNames.has(host) ? (this.slowLookups = this.slowLookups.then(timed, timed)) : timed();
  }
}
