import type { AddressInfo } from 'node:net';
import { changeSettings } from '../campaign/editing.ts';
import type { Campaign } from '../campaign/lifecycle.ts';
import { Refusal } from '../ir/refusal.ts';
import { type AppOptions, buildApp } from './app.ts';
import { Lane } from './lane.ts';

export interface ServerOptions extends AppOptions {
  port: number;
  host: string;
  backups?: number;
}

const HOUR_MS = 3_600_000;

/** Returns the function that stops it. */
function keepBackups(campaign: Campaign, keep: number): () => Promise<void> {
  const lane = new Lane(campaign.path);
  const backUp = () =>
    lane
      .run('rotateBackups', { keep, everyMs: HOUR_MS })
      .catch((error: Error) => console.error(`warning: the backup failed: ${error.message}`));
  const timer = setInterval(backUp, HOUR_MS / 12);
  void backUp();
  return () => {
    clearInterval(timer);
    return lane.close();
  };
}

export async function startServer(
  campaign: Campaign,
  options: ServerOptions,
): Promise<{ address: string; stop(): Promise<void> }> {
  const { port, host, url, backups = 5 } = options;
  const app = await buildApp(campaign, options);
  try {
    await app.listen({ port, host });
  } catch (error) {
    await app.close();
    throw (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
      ? new Refusal(`Port ${port} is in use. Choose another with --port.`)
      : error;
  }
  const shownHost = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  const address = url ?? `http://${shownHost}:${(app.server.address() as AddressInfo).port}`;
  changeSettings(campaign, { address });
  const stopBackups = backups > 0 ? keepBackups(campaign, backups) : undefined;
  return {
    address,
    async stop() {
      // A connection that was busy when closing began would otherwise be kept alive afterwards.
      const sweeper = setInterval(() => app.server.closeIdleConnections(), 50);
      const deadline = setTimeout(() => app.server.closeAllConnections(), 30_000);
      await Promise.all([app.close(), stopBackups?.()]);
      clearInterval(sweeper);
      clearTimeout(deadline);
    },
  };
}
