/**
 * The official client's transport, with its pool of nodes and its retries. The package's index would also load a
 * module for each of OpenSearch's APIs, which takes longer than a search does.
 */
import type { ClientOptions } from '@opensearch-project/opensearch';
import Connection from '@opensearch-project/opensearch/lib/Connection.js';
import { ConnectionPool } from '@opensearch-project/opensearch/lib/pool/index.js';
import Serializer from '@opensearch-project/opensearch/lib/Serializer.js';
import Transport from '@opensearch-project/opensearch/lib/Transport.js';

export type { Transport };

/** It looks for no nodes other than these. */
export function openTransport(addresses: readonly string[], secrets: Pick<ClientOptions, 'auth' | 'ssl'>): Transport {
  const emit = () => false;
  const connectionPool = new ConnectionPool({
    ...secrets,
    Connection,
    emit,
    resurrectStrategy: 'ping',
    pingTimeout: 3000,
  });
  for (const address of addresses) connectionPool.addConnection(address);
  return new Transport({
    emit,
    connectionPool,
    // An ID stored as a number above 2^53, as a tweet's is, would be rounded to another.
    serializer: new Serializer({ enableLongNumeralSupport: true, disablePrototypePoisoningProtection: false }),
    maxRetries: addresses.length,
    requestTimeout: 30_000,
    sniffEndpoint: '',
  });
}
