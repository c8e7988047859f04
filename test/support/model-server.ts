import { once } from 'node:events';
import { createServer } from 'node:http';
import { onCleanup } from './workspace.ts';

export const completion = (content, finish = 'stop', more = {}) => ({
  body: {
    choices: [{ message: { role: 'assistant', content, ...more }, finish_reason: finish }],
    usage: { prompt_tokens: 100, completion_tokens: 1 },
  },
});

export const failure = (status, message = 'No.', headers = {}) => ({ status, headers, body: { error: { message } } });

/** Faults that a client should outlast, and that cost nothing. */
export const PASSING_FAULTS = [
  failure(429, 'Slow down.', { 'retry-after': '0' }),
  failure(503, 'Loading.', { 'retry-after': '0' }),
  { status: 502, body: '<html>Bad gateway</html>' },
  'hang up',
  'break off',
];

/** A chat endpoint on loopback. `respond` gives a reply's text, a whole response, or one of the two ways to hang up. */
export async function modelServer(respond) {
  const model = { respond, requests: [], paid: [], endpoint: '' };
  const server = createServer(async (incoming, response) => {
    const chunks = await incoming.toArray().catch(() => undefined);
    if (!chunks) return;
    const body = JSON.parse(String(Buffer.concat(chunks)));
    const { url, headers } = incoming;
    const request = { url, headers, body, prompt: body.messages[0].content, at: performance.now() };
    const given = await model.respond(request, model.requests.push(request));
    if (given === 'hang up') return response.destroy();
    if (given === 'break off') return response.write('{"choices":', () => response.destroy());
    const reply = typeof given === 'string' ? completion(given) : given;
    if (reply.body.choices) model.paid.push(request.prompt);
    response.writeHead(reply.status ?? 200, reply.headers);
    response.end(typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  onCleanup(stop);
  return Object.assign(model, { stop, endpoint: `http://127.0.0.1:${server.address().port}/v1` });
}
