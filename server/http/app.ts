import { readFileSync } from 'node:fs';
import cookie from '@fastify/cookie';
import helmet from '@fastify/helmet';
import rateLimit from '@fastify/rate-limit';
import fastifyStatic from '@fastify/static';
import swagger from '@fastify/swagger';
import Fastify, { type FastifyInstance } from 'fastify';
import { ROUTES } from '../../schema/api/routes.ts';
import type { Campaign } from '../campaign/setup/lifecycle.ts';
import { campaignId } from '../campaign/setup/settings.ts';
import { packageFile } from '../package-root.ts';
import type { Wording } from '../present/wording.ts';
import { guardAccess } from './access.ts';
import { BODY_LIMIT, failure, handleFailures } from './failures.ts';
import { Jobs } from './jobs.ts';
import { limitJsonValues } from './json-bodies.ts';
import { Lane, LaneGroup } from './lane.ts';
import { readOverviewsAhead } from './read-ahead.ts';
import { registerRoutes } from './register.ts';
import { Uploads } from './uploads.ts';

export interface AppOptions {
  url?: string;
  /** In MiB. */
  maxUpload?: number;
}

function methodsAt(url: string): string[] {
  const [path] = url.split('?');
  return Object.keys(ROUTES).flatMap((name) => {
    const [method = '', routePath] = name.split(' ');
    return routePath === path ? method : [];
  });
}

/** Every address outside the API is the one page, which routes by itself. */
async function serveClient(app: FastifyInstance, wording: Wording): Promise<void> {
  await app.register(async (files) => {
    files.addHook('onRoute', (options) => {
      options.config = { ...options.config, access: 'public' };
    });
    await files.register(fastifyStatic, {
      root: packageFile('dist', 'client'),
      prefix: '/static/',
      // The worker that serves the page offline lives here, and answers for every address.
      setHeaders: (response) => response.setHeader('service-worker-allowed', '/'),
    });
  });
  const page = readFileSync(packageFile('dist', 'client', 'index.html'));
  app.setNotFoundHandler(({ method, url }, reply) => {
    if (method === 'GET' && !/^\/(api|static)\//.test(url))
      return reply.type('text/html; charset=utf-8').header('cache-control', 'no-cache').send(page);
    const allowed = methodsAt(url).join(', ');
    if (!allowed) return reply.code(404).send(failure('There is no such route. See /api/openapi.json.', wording));
    return reply
      .code(405)
      .header('allow', allowed)
      .send(failure(`This route takes ${allowed}, not ${method}.`, wording));
  });
}

export async function buildApp(
  campaign: Campaign,
  wording: Wording,
  { url, maxUpload = 4096 }: AppOptions = {},
): Promise<FastifyInstance> {
  const app = Fastify({
    bodyLimit: BODY_LIMIT,
    trustProxy: url ? 'loopback' : false,
    // Requests that arrive on an open connection during shutdown are served like the rest.
    return503OnClosing: false,
    // Tidying each validator's code only slows the server's start.
    ajv: { customOptions: { removeAdditional: false, allowUnionTypes: true, code: { optimize: false } } },
  });
  // Replies are made into bytes before they reach Fastify, so their schemas need no compiling.
  app.setSerializerCompiler(() => (reply) => JSON.stringify(reply));
  await app.register(helmet, {
    strictTransportSecurity: url?.startsWith('https:') ? { includeSubDomains: false } : false,
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'none'"],
        scriptSrc: ["'self'"],
        styleSrc: ["'self'"],
        imgSrc: ["'self'"],
        connectSrc: ["'self'"],
        baseUri: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: ["'none'"],
      },
    },
  });
  await app.register(cookie);
  await app.register(rateLimit, { global: false });
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'poolbench', version: JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version },
      components: {
        securitySchemes: {
          bearer: { type: 'http', scheme: 'bearer', description: "The token after the # in a person's sign-in link." },
        },
      },
      security: [{ bearer: [] }],
    },
  });
  handleFailures(app, campaign.path, wording);
  limitJsonValues(app);
  const lane = () => new Lane(campaign.path);
  const lanes = {
    judging: lane(),
    overview: lane(),
    organizing: lane(),
    analysis: lane(),
    writing: lane(),
    cluster: new LaneGroup(campaign.path, 4),
  };
  readOverviewsAhead(app, campaign, lanes.overview);
  // Cookies are shared between ports, so two campaigns on one host need two names.
  const site = { campaign, url, cookieName: `poolbench-${campaignId(campaign)}` };
  const uploads = new Uploads(campaign.path, maxUpload * 2 ** 20);
  registerRoutes(app, { ...site, wording, uploads, jobs: new Jobs(), linkHolder: guardAccess(app, site) }, lanes);
  await serveClient(app, wording);
  app.addHook('onClose', async () => {
    for (const each of Object.values(lanes)) await each.close();
    uploads.discard();
  });
  return app;
}
