import type { AddressInfo } from 'node:net';
import { problem } from '../../schema/problems/catalogue.ts';
import type { Campaign } from '../campaign/setup/lifecycle.ts';
import { noteCircumstance } from '../campaign/setup/settings.ts';
import { Refusal } from '../ir/refusal.ts';
import type { Wording } from '../present/wording.ts';
import { type AppOptions, buildApp } from './app.ts';
import { keepTextsCopied } from './text-keeper.ts';
import { startDeepening, startUpkeep } from './upkeep.ts';
import { removeAbandonedUploads } from './uploads.ts';

export interface ServerOptions extends AppOptions {
  port: number;
  host: string;
  backups?: number;
}

export async function startServer(
  campaign: Campaign,
  wording: Wording,
  options: ServerOptions,
): Promise<{ address: string; stop(): Promise<void> }> {
  const { port, host, url, backups = 5 } = options;
  const app = await buildApp(campaign, wording, options);
  const shownHost = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  let address: string;
  try {
    removeAbandonedUploads(campaign.path);
    await app.listen({ port, host });
    address = url ?? `http://${shownHost}:${(app.server.address() as AddressInfo).port}`;
    noteCircumstance(campaign, { address });
  } catch (error) {
    const closed = app.close();
    app.server.closeAllConnections();
    await closed;
    throw (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
      ? new Refusal(problem('port-in-use', { port }))
      : error;
  }
  const stopUpkeep = startUpkeep(campaign, wording, backups);
  const stopDeepening = startDeepening(campaign);
  const stopCopying = keepTextsCopied(campaign, wording);
  return {
    address,
    async stop() {
      // A connection that was busy when closing began would otherwise be kept alive afterwards.
      const sweeper = setInterval(() => app.server.closeIdleConnections(), 50);
      const deadline = setTimeout(() => app.server.closeAllConnections(), 30_000);
      await Promise.all([app.close(), stopUpkeep(), stopDeepening(), stopCopying()]);
      clearInterval(sweeper);
      clearTimeout(deadline);
    },
  };
}
