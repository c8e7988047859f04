/** How a cluster is reached: its addresses, and the secrets that the environment holds for it. */
import { readFileSync } from 'node:fs';
import type { ClientOptions } from '@opensearch-project/opensearch';
import { Refusal } from '../../ir/refusal.ts';

/** One address, or several nodes' with commas between. A refusal never repeats the text, which may hold a password. */
export function parseAddresses(text: string): string[] {
  if (text.includes('@'))
    throw new Refusal(
      'An address must not hold credentials. Set OPENSEARCH_USERNAME and OPENSEARCH_PASSWORD instead.',
      'usage',
    );
  const addresses = text.split(',').map((part) => {
    if (!/^https?:\/\/[^?#]+$/i.test(part.trim()) || !URL.canParse(part))
      throw new Refusal("Write the cluster's address like https://search.example.org:9200.", 'usage');
    return new URL(part).href.replace(/\/+$/, '');
  });
  return [...new Set(addresses)];
}

/** One index or alias. A pattern or a list could come to mean other indices without anyone's choosing them. */
export function parseIndexName(name: string): string {
  if (/^(?![-_+]|\.\.?$)[^\sA-Z\\/*?"<>|,#:]+$/.test(name)) return name;
  throw new Refusal(
    `"${name}" is not the name of an index or an alias, which is in lower case, without spaces, commas or wildcards.`,
    'usage',
  );
}

function fileNamedBy(variable: string): string | undefined {
  const path = process.env[variable];
  try {
    return path ? readFileSync(path, 'utf8') : undefined;
  } catch {
    throw new Refusal(`The file that ${variable} names cannot be read.`);
  }
}

export function secrets(): Pick<ClientOptions, 'auth' | 'ssl'> {
  const username = process.env.OPENSEARCH_USERNAME;
  const password = process.env.OPENSEARCH_PASSWORD || fileNamedBy('OPENSEARCH_PASSWORD_FILE')?.replace(/\r?\n$/, '');
  if (!username !== !password)
    throw new Refusal(
      'Set both OPENSEARCH_USERNAME and one of OPENSEARCH_PASSWORD and OPENSEARCH_PASSWORD_FILE, or neither.',
    );
  const ca = fileNamedBy('OPENSEARCH_CA_FILE');
  if (ca?.includes('-----BEGIN CERTIFICATE-----') === false)
    throw new Refusal('The file that OPENSEARCH_CA_FILE names holds no certificate in PEM form.');
  return { ...(username && password && { auth: { username, password } }), ...(ca && { ssl: { ca } }) };
}

export const exposureWarnings = (addresses: readonly string[]): string[] =>
  secrets().auth && addresses.some((address) => /^http:\/\/(?!(localhost|127\.[\d.]+|\[::1\])(:|\/|$))/.test(address))
    ? ['The password travels unencrypted over http. Use https.']
    : [];
