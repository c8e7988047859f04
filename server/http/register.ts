import type { FastifyInstance, FastifyRequest } from 'fastify';
import { type Access, Failure, ROUTES, type Route, type RouteName } from '../../schema/api/routes.ts';
import type { User } from '../campaign/people/accounts.ts';
import { preventMisreading } from './conversions.ts';
import type { Handler, LaneName, Services } from './handler.ts';
import type { Lane } from './lane.ts';
import { replyBytes, type Shape } from './replies.ts';
import { HANDLERS } from './routes/index.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** A route without it is refused to everyone. */
    access?: Access;
  }
  interface FastifyRequest {
    /** Set on every route that is not public. */
    user: User;
  }
}

type Lanes = Record<LaneName, Pick<Lane, 'run'>>;

const FILE = 'application/octet-stream';

const prefersProblems = ({ headers }: FastifyRequest) => /\bproblems\b/.test(String(headers.prefer ?? ''));

function schemaOf({ access, summary, input, upload, reply }: Route, inQuery: boolean) {
  const success = typeof reply === 'string' ? { description: summary, content: { [reply]: { schema: {} } } } : reply;
  return {
    summary,
    description: access === 'public' ? 'Open to anyone.' : `For: ${access.join(', ')}.`,
    ...(access === 'public' && { security: [] }),
    ...(input && { [inQuery ? 'querystring' : 'body']: input }),
    ...(upload && { consumes: [FILE] }),
    response: { 200: success, '4xx': Failure, '5xx': Failure },
  };
}

function register(app: FastifyInstance, name: RouteName, services: Services, lanes: Lanes): void {
  const contract: Route = ROUTES[name];
  const handler = HANDLERS[name] as Handler<unknown, unknown, unknown>;
  const [method, url] = name.split(' ') as [string, string];
  const inQuery = method === 'GET' || contract.upload === true;
  const type = typeof contract.reply === 'string' ? contract.reply : 'application/json';
  if (contract.upload || handler.unparsed) app.removeAllContentTypeParsers();
  // Whatever type a client claims, an upload's body is the file, and goes straight to disk.
  if (contract.upload) app.addContentTypeParser('*', (_request, _body, done) => done(null));
  if (handler.unparsed)
    app.addContentTypeParser('application/json', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  app.route({
    method,
    url,
    bodyLimit: handler.bodyLimit,
    config: {
      access: contract.access,
      // Fastify would check a body that the schema names, and an upload's has not been read.
      ...(contract.upload && {
        swaggerTransform: ({ schema }) => ({ url, schema: { ...schema, body: { type: 'string', format: 'binary' } } }),
      }),
    },
    schema: schemaOf(contract, inQuery),
    ...(handler.unparsed && { validatorCompiler: () => () => true }),
    async preValidation({ body }) {
      if (contract.input && !inQuery && !handler.unparsed) preventMisreading(body, contract.input as Shape);
    },
    async handler(request, reply) {
      const { user } = request;
      const form = { route: name, problemsAsData: prefersProblems(request) };
      const result = await handler.answer(
        inQuery ? request.query : request.body,
        { ...services, user, request, reply },
        {
          run: (lane, task, progress) => lanes[lane].run({ name, task, user }, progress),
          reply: (lane, task) => lanes[lane].run({ name, task, user, form }) as Promise<Uint8Array>,
        },
      );
      const { buffer, byteOffset, byteLength } = replyBytes(result, form, services.wording);
      reply.type(type === 'application/zip' ? type : `${type}; charset=utf-8`);
      return Buffer.from(buffer, byteOffset, byteLength);
    },
  });
}

/** Joins each contract to its handler, in a scope of its own, since some read their bodies in their own way. */
export function registerRoutes(app: FastifyInstance, services: Services, lanes: Lanes): void {
  for (const name of Object.keys(ROUTES) as RouteName[])
    void app.register(async (scope) => register(scope, name, services, lanes));
}
