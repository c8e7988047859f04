/** The first overview of many topics reads them all, so the server takes that look itself as it starts. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { hasManyTopics, holdersOfManyTopics } from '../campaign/judging/my-topics.ts';
import type { Campaign } from '../campaign/setup/lifecycle.ts';
import type { Call, Lane } from './lane.ts';

/** Grades may be waiting for the server, so after this it listens and reads on. */
const LONGEST_WAIT_MS = 2000;

export function readOverviewsAhead(app: FastifyInstance, campaign: Campaign, lane: Lane): void {
  if (!hasManyTopics(campaign)) return;
  const looks: Call[] = [
    ...holdersOfManyTopics(campaign).map((user): Call => ({ name: 'GET /api/my-topics', user })),
    { name: 'GET /api/progress' },
  ];
  // One at a time, so that a person's request goes before the rest. A fault will show in theirs.
  async function takeLooks(): Promise<void> {
    for (let look = looks.pop(); look; look = looks.pop()) await lane.run(look).catch(() => {});
  }
  app.addHook('onReady', async () => {
    await Promise.race([takeLooks(), sleep(LONGEST_WAIT_MS, undefined, { ref: false })]);
  });
  app.addHook('preClose', async () => void looks.splice(0));
}
