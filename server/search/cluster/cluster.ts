/** Requests through the official client, which is loaded with the first of them. Whatever fails is a ClusterFault. */

import { getOrAdd } from '../../ir/collections.ts';
import { Refusal } from '../../ir/refusal.ts';
import { secrets } from './access.ts';
import type { Transport } from './transport.ts';

export class ClusterFault extends Refusal {
  constructor(
    message: string,
    /** Asking again later may succeed. */
    readonly isPassing: boolean,
    readonly type = '',
    readonly retryAfterMs = 0,
  ) {
    super(message, 'busy');
  }
}

export interface ErrorCause {
  type?: string;
  reason?: string;
  root_cause?: ErrorCause[];
  caused_by?: ErrorCause;
}

export function describeCause(error: ErrorCause): string {
  const { type, reason, caused_by: deeper } = error.root_cause?.[0] ?? error;
  return `${reason ?? type}${deeper?.reason ? `: ${deeper.reason}` : ''}`.replace(/\s+/g, ' ').slice(0, 300);
}

export const isPassingStatus = (status: number): boolean => status === 429 || status >= 500;

interface ClientError extends Error {
  meta?: { statusCode: number | null; body?: { error?: ErrorCause }; headers?: Record<string, string> };
}

const NOT_A_CLUSTER = 'It does not answer as OpenSearch does.';

/** Only words are taken from the client's error, which also holds the request's headers. */
function faultOf({ name, message, meta }: ClientError, where: string): ClusterFault {
  if (name === 'TimeoutError' || name === 'RequestAbortedError')
    return new ClusterFault(`The cluster at ${where} did not answer in time.`, true);
  if (name === 'DeserializationError') return new ClusterFault(`${where}: ${NOT_A_CLUSTER}`, false);
  const status = name === 'ResponseError' ? meta?.statusCode : undefined;
  if (!status) {
    if (/wrong version number|packet length too long/.test(message))
      return new ClusterFault(
        `The cluster at ${where} does not speak HTTPS. Its address may begin with http://.`,
        false,
      );
    const advice = /certificate/i.test(message) ? ' If it has a private CA, name that file in OPENSEARCH_CA_FILE.' : '';
    const cause = message.split('\n')[0] || 'no connection';
    return new ClusterFault(`The cluster at ${where} cannot be reached (${cause}).${advice}`, !advice);
  }
  if (status === 401)
    return new ClusterFault(
      `The cluster at ${where} needs other credentials. Check OPENSEARCH_USERNAME and OPENSEARCH_PASSWORD.`,
      false,
    );
  const error = meta?.body?.error;
  const isPassing = isPassingStatus(status);
  const cause = error?.type ? `: ${describeCause(error)}` : isPassing || status === 403 ? '.' : `. ${NOT_A_CLUSTER}`;
  const retryAfterMs = 1000 * Number(meta?.headers?.['retry-after']) || 0;
  return new ClusterFault(`The cluster at ${where} answered ${status}${cause}`, isPassing, error?.type, retryAfterMs);
}

export interface Request {
  /** Text is sent as lines of JSON. */
  body?: object | string;
  parameters?: Record<string, string | number | boolean>;
  /** For each node that is tried. */
  timeoutMs?: number;
}

const USUAL_TIMEOUT_MS = 15_000;

/** Each remembers which nodes are down, and keeps its connections open. */
const transports = new Map<string, Transport>();

/** The operator must have named the addresses. */
export class Cluster {
  constructor(private readonly addresses: readonly string[]) {}

  private async transport(): Promise<Transport> {
    const { openTransport } = await import('./transport.ts');
    const own = secrets();
    return getOrAdd(transports, JSON.stringify([this.addresses, own]), () => openTransport(this.addresses, own));
  }

  async request<Reply>(
    method: string,
    path: readonly string[],
    { body, parameters, timeoutMs = USUAL_TIMEOUT_MS }: Request = {},
  ): Promise<Reply> {
    const transport = await this.transport();
    const where = this.addresses.join(',');
    const request = transport.request(
      {
        method,
        path: `/${path.map(encodeURIComponent).join('/')}`,
        querystring: parameters,
        ...(typeof body === 'string' ? { bulkBody: body } : { body }),
      },
      { requestTimeout: timeoutMs },
    );
    // The client's own time-out ends when a reply begins.
    let timer: NodeJS.Timeout | undefined;
    const overdue = new Promise<never>((_, reject) => {
      const giveUp = () => {
        request.abort();
        reject({ name: 'TimeoutError' });
      };
      timer = setTimeout(giveUp, timeoutMs * (this.addresses.length + 0.2));
    });
    try {
      const reply: unknown = (await Promise.race([request, overdue])).body;
      if (typeof reply !== 'object' || reply === null) throw { name: 'DeserializationError' };
      return reply as Reply;
    } catch (error) {
      throw faultOf(error as ClientError, where);
    } finally {
      clearTimeout(timer);
    }
  }
}
