import { isDeepStrictEqual } from 'node:util';
import { copyMissingTexts } from '../campaign/corpus/copying.ts';
import { deepenSince, type Moment, momentOf, poolDeepens } from '../campaign/pooling/deepen.ts';
import { recordBackupFailure, rotateBackups } from '../campaign/setup/backups.ts';
import type { Campaign } from '../campaign/setup/lifecycle.ts';
import { sweepAbandoned } from '../campaign/setup/lifecycle.ts';
import { Refusal } from '../ir/refusal.ts';
import type { Wording } from '../present/wording.ts';
import type { Bench } from './handler.ts';
import { Lane } from './lane.ts';

const HOUR_MS = 3_600_000;
const LOOK_FOR_LAYERS_MS = 200;
const RETRY_MS = 5000;

/** Work for a lane that no route asks for. */
export const CHORES = {
  sweep: { work: (_: undefined, { campaign }: Bench) => sweepAbandoned(campaign) },
  deepen: { work: (since: Moment | undefined, { campaign }: Bench) => deepenSince(campaign, since) },
  // In turns, so that stopping the server never waits long.
  copyTexts: { work: (_: undefined, { campaign }: Bench) => copyMissingTexts(campaign, { withinMs: 10_000 }) },
  backUp: { work: (keep: number, { campaign }: Bench) => rotateBackups(campaign, { keep, everyMs: HOUR_MS }) },
};

export type Chore = keyof typeof CHORES;

/** Clears up after killed imports and keeps `keep` hourly backups. Returns the function that stops it. */
export function startUpkeep(campaign: Campaign, wording: Wording, keep: number): () => Promise<void> {
  const lane = new Lane(campaign.path);
  function round(): void {
    lane.run({ name: 'sweep' }).catch((error: Error) => {
      console.error(`warning: an interrupted import could not be cleared away: ${error.message}`);
    });
    if (keep === 0) return;
    lane.run({ name: 'backUp', task: keep }).catch((error: Error) => {
      const cause = error instanceof Refusal ? wording.message(error.problems) : undefined;
      console.error(`warning: the backup failed: ${cause ?? error.message}`);
      recordBackupFailure(campaign, cause ?? "The server's log has the details.");
    });
  }
  const timer = setInterval(round, HOUR_MS / 12);
  round();
  return () => {
    clearInterval(timer);
    return lane.close();
  };
}

/**
 * Takes topics deeper as their layers are finished, in a lane that nothing else uses. It goes by what is stored, so it
 * also meets what a command did, and what was left undone when the server last stopped. Returns the function that stops it.
 */
export function startDeepening(campaign: Campaign): () => Promise<void> {
  const lane = new Lane(campaign.path);
  let done: Moment | undefined;
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;
  async function round(): Promise<void> {
    let pause = LOOK_FOR_LAYERS_MS;
    try {
      const now = momentOf(campaign);
      if (!isDeepStrictEqual(now, done) && poolDeepens(campaign)) await lane.run({ name: 'deepen', task: done });
      done = now;
    } catch (error) {
      console.error(`warning: topics could not be deepened, and will be tried again: ${(error as Error).message}`);
      pause = RETRY_MS;
    }
    if (!isStopped) timer = setTimeout(round, pause);
  }
  void round();
  return () => {
    isStopped = true;
    clearTimeout(timer);
    return lane.close();
  };
}
