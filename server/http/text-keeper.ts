import type { Copied } from '../campaign/corpus/copying.ts';
import { watchForWantedTexts } from '../campaign/corpus/copying.ts';
import type { Campaign } from '../campaign/setup/lifecycle.ts';
import type { Wording } from '../present/wording.ts';
import { Lane } from './lane.ts';

const LOOK_EVERY_MS = 1000;
const RETRY_MS = { first: 2000, longest: 30_000 };

/**
 * Copies the texts that come to be wanted, whatever made them so and in whichever process, and tries again while the
 * cluster is down. Without a connected index it starts no thread. Returns the function that stops it.
 */
export function keepTextsCopied(campaign: Campaign, wording: Wording): () => Promise<void> {
  const lane = new Lane(campaign.path);
  const hasNews = watchForWantedTexts(campaign);
  let [isBusy, retryAt, pause, lastCause] = [false, Infinity, RETRY_MS.first, ''];

  async function copyIfDue(): Promise<string | undefined> {
    if (!hasNews() && Date.now() < retryAt) return undefined;
    const { isDone, trouble } = (await lane.run({ name: 'copyTexts' })) as Copied;
    if (trouble) return wording.message(trouble);
    [retryAt, pause, lastCause] = [isDone ? Infinity : 0, RETRY_MS.first, ''];
    return undefined;
  }

  const timer = setInterval(async () => {
    if (isBusy) return;
    isBusy = true;
    const cause = await copyIfDue().catch((error: Error) => error.message);
    isBusy = false;
    if (cause === undefined) return;
    if (cause !== lastCause) console.error(`warning: texts could not be copied, and will be tried again: ${cause}`);
    [retryAt, pause, lastCause] = [Date.now() + pause, Math.min(2 * pause, RETRY_MS.longest), cause];
  }, LOOK_EVERY_MS);
  return () => {
    clearInterval(timer);
    return lane.close();
  };
}
