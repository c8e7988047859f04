/** One request to an OpenAI-compatible chat endpoint. No redirect is followed, and the key is in nothing that it returns. */
import { request as httpRequest, type IncomingHttpHeaders } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { Refusal } from '../ir/refusal.ts';
import { errorCode } from './os.ts';

export interface Completion {
  kind: 'answered';
  text: string;
  /** The model had not finished. */
  cutOff: boolean;
  promptTokens: number | null;
  replyTokens: number | null;
}

export interface Failure {
  /**
   * limited: too many requests. passing: may not recur. unreachable: nothing was sent. failed: this request, and perhaps
   * no other. unauthorized and fatal: every request would fail alike.
   */
  kind: 'limited' | 'passing' | 'unreachable' | 'failed' | 'unauthorized' | 'fatal';
  why: string;
  waitMs?: number;
}

const MOST_BYTES = 4 * 2 ** 20;

/** A shorter key stands in for none, as "x" does, and hiding it would garble every reply. */
const SHORTEST_SECRET = 8;

const OUT_OF_CREDIT = /insufficient_quota|exceeded your current quota|credit balance/i;
const NO_SUCH_MODEL =
  /model_not_found|(invalid|unknown|no such) model|model\b.{0,100}(not found|not exist)|not a valid model/i;
const BAD_PARAMETER = /unsupported_(parameter|value)|unrecognized request argument/i;

/** No refusal repeats the address, which may hold a key. */
function completionsUrl(endpoint: string, key: string): URL {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol))
    throw new Refusal('The endpoint must be a whole address that starts with http:// or https://.', 'usage');
  const inQuery = [...url.searchParams.keys()].some((name) => /key|token|secret|password|auth|^sig$/i.test(name));
  if (url.username || url.password || inQuery || (key.length >= SHORTEST_SECRET && endpoint.includes(key)))
    throw new Refusal(
      "The endpoint's address holds a key or a password, where shells and logs would keep it. Put the key in the environment.",
      'usage',
    );
  const base = url.pathname.replace(/\/+$/, '') || '/v1';
  url.pathname = base.endsWith('/chat/completions') ? base : `${base}/chat/completions`;
  return url;
}

/** Retry-After is seconds or a date; a date is read against the server's own clock. */
function waitAskedFor({ 'retry-after': after, date }: IncomingHttpHeaders): number | undefined {
  if (!after) return undefined;
  const wait = /^\d+(\.\d+)?$/.test(after) ? 1000 * +after : Date.parse(after) - (Date.parse(date ?? '') || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** What is at a path in JSON of unknown shape. */
const at = (json: unknown, ...path: (string | number)[]): unknown =>
  path.reduce((value, step) => (value as Record<string, unknown> | null | undefined)?.[step], json);

function parsed(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

function kindOf(status: number, body: string): Failure['kind'] {
  if (status === 401) return 'unauthorized';
  if (status === 403 && /moderation|flagged/i.test(body)) return 'failed';
  if (status === 429) return OUT_OF_CREDIT.test(body) ? 'fatal' : 'limited';
  if ([402, 403, 404, 405, 501].includes(status) || NO_SUCH_MODEL.test(body) || BAD_PARAMETER.test(body))
    return 'fatal';
  return status >= 500 || status === 408 || status === 409 ? 'passing' : 'failed';
}

export class ChatEndpoint {
  private readonly url: URL;

  constructor(
    endpoint: string,
    private readonly key: string,
    private readonly timeoutSeconds: number,
  ) {
    if (!/^[!-~]*$/.test(key)) throw new Refusal('The key holds a space, or a character that no key has.');
    this.url = completionsUrl(endpoint, key);
  }

  get host(): string {
    return this.url.origin;
  }

  get sendsKeyInClear(): boolean {
    const { protocol, hostname } = this.url;
    return this.key !== '' && protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  }

  private withoutSecrets(text: string, shortest = SHORTEST_SECRET): string {
    return [this.key, encodeURIComponent(this.key), this.url.search.slice(1)]
      .filter(({ length }) => length >= shortest)
      .reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
  }

  /** A server's words, fit for a terminal. */
  private quoted(text: string): string {
    return this.withoutSecrets(text, SHORTEST_SECRET / 2)
      .replace(/[\p{Cc}\s]+/gu, ' ')
      .trim()
      .slice(0, 300);
  }

  private read(status: number, headers: IncomingHttpHeaders, body: string): Completion | Failure {
    if (status >= 300 && status < 400) {
      const target = this.quoted(headers.location?.split(/[?#]/)[0] ?? 'another address');
      return { kind: 'fatal', why: `it redirects to ${target}, and only the address that you name is sent anything` };
    }
    const json = parsed(body);
    const message = at(json, 'choices', 0, 'message');
    if (status >= 300 || !message) {
      const words = [at(json, 'error', 'message'), at(json, 'error'), at(json, 'detail'), at(json, 'message')];
      const said = this.quoted(words.find((text) => typeof text === 'string') ?? JSON.stringify(json) ?? body);
      const why = `${status >= 300 ? `status ${status}` : 'its reply is not a chat completion'}${said && ` (${said})`}`;
      return { kind: kindOf(status, body), why, waitMs: waitAskedFor(headers) };
    }
    const content = at(message, 'content');
    const parts = Array.isArray(content) ? content.map((part) => at(part, 'text')) : [content];
    const tokens = (name: string) => {
      const used = at(json, 'usage', name);
      return Number.isSafeInteger(used) ? (used as number) : null;
    };
    return {
      kind: 'answered',
      text: this.withoutSecrets(parts.filter((part) => typeof part === 'string').join('')),
      cutOff: ['length', 'content_filter'].includes(String(at(json, 'choices', 0, 'finish_reason'))),
      promptTokens: tokens('prompt_tokens'),
      replyTokens: tokens('completion_tokens'),
    };
  }

  ask(request: object): Promise<Completion | Failure> {
    const body = Buffer.from(JSON.stringify(request));
    const headers = {
      'content-type': 'application/json',
      'content-length': body.length,
      'user-agent': 'poolbench',
      ...(this.key && { authorization: `Bearer ${this.key}` }),
    };
    const signal = AbortSignal.timeout(this.timeoutSeconds * 1000);
    return new Promise((resolve) => {
      const broken = (error: Error) => {
        // The model may still be at work on it, and would be paid again for every repeat.
        if (signal.aborted) return resolve({ kind: 'failed', why: `no answer within ${this.timeoutSeconds} s` });
        const wasConnected = ['ECONNRESET', 'EPIPE'].includes(errorCode(error));
        resolve({
          kind: wasConnected ? 'passing' : 'unreachable',
          why: this.quoted(error.message || errorCode(error)),
        });
      };
      const send = this.url.protocol === 'https:' ? httpsRequest : httpRequest;
      const outgoing = send(this.url, { method: 'POST', headers, signal }, (response) => {
        const chunks: Buffer[] = [];
        let bytes = 0;
        response.on('error', broken).on('data', (chunk: Buffer) => {
          chunks.push(chunk);
          bytes += chunk.length;
          if (bytes <= MOST_BYTES) return;
          resolve({ kind: 'failed', why: 'its reply does not end' });
          outgoing.destroy();
        });
        response.on('end', () =>
          resolve(this.read(response.statusCode!, response.headers, `${Buffer.concat(chunks)}`)),
        );
      });
      outgoing.on('error', broken).end(body);
    });
  }
}
