// Tenants choose where their logs go, so the server must not become their way into its own network.
import ipaddr from 'ipaddr.js';
import { canonicalIp } from '../../values/address.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;
export type AddressRange = [Address, number];

const GLOBAL_UNICAST = ipaddr.parseCIDR('2000::/3');
// Azure's machines reach their host's services at this address, which lies in a public range.
const AZURE_HOST = '168.63.129.16';

const isIn = (address: Address, range: AddressRange): boolean =>
  address.kind() === range[0].kind() && address.match(range);

function isPublic(address: Address): boolean {
  if (address.range() !== 'unicast') return false;
  return address.kind() === 'ipv6' ? isIn(address, GLOBAL_UNICAST) : address.toString() !== AZURE_HOST;
}

export const NEEDS_TLS = 'must use TLS, unless AUDITGRAPH_OUTBOUND_ALLOW lists its address';
const NOT_PUBLIC = 'leads to an address that is not public, and that AUDITGRAPH_OUTBOUND_ALLOW does not list';

/** Returns why a connection to an IP address is refused, or undefined if it is allowed. It does not repeat the address. */
export function refusalOf(ip: string, usesTls: boolean, allowed: readonly AddressRange[]): string | undefined {
  const canonical = canonicalIp(ip);
  if (canonical === undefined) return NOT_PUBLIC;
  const address = ipaddr.parse(canonical);
  if (allowed.some((range) => isIn(address, range))) return undefined;
  if (!isPublic(address)) return NOT_PUBLIC;
  return usesTls ? undefined : NEEDS_TLS;
}
