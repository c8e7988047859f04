import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';
import { onCleanup } from '../../support/workspace.ts';
import { NODE } from './cluster.ts';

/**
 * A proxy before the real node, for what happens between a client and a cluster. While `isDown` it drops connections.
 * `intercept` may answer in the node's place; `forward` gets the node's answer.
 */
export async function relay(tls) {
  const own = { isDown: false, requests: [], intercept: (_request, forward) => forward() };
  async function answer(request, response) {
    const [{ method, url, headers }, body] = [request, await buffer(request)];
    own.requests.push({ method, url, headers, body: String(body) });
    const forward = async () => {
      const reply = await fetch(NODE + url, {
        method,
        headers: { 'content-type': headers['content-type'] ?? 'application/json' },
        body: body.length > 0 ? body : undefined,
      });
      return { status: reply.status, json: await reply.json() };
    };
    const reply = own.isDown ? undefined : await own.intercept(own.requests.at(-1), forward);
    if (!reply) return request.socket.destroy();
    response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers });
    response.end(JSON.stringify(reply.json));
  }
  const server = (tls ? https.createServer(tls, answer) : http.createServer(answer)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onCleanup(() => server.close().closeAllConnections());
  return Object.assign(own, { url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}` });
}
