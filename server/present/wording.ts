import type { Step } from '../../schema/api/campaign.ts';
import type { PoolSettings } from '../../schema/api/pool.ts';
import type { Message } from '../../schema/problems/message.ts';

/** Advice in the command line's terms. The command line supplies it, since nothing else knows its flags. */
export interface Wording {
  message(message: Message): string;
  /** `pool` is how the present pool was built, if there is one. */
  commandFor(step: Step['step'], pool?: PoolSettings): string;
  /** What loads a release with these files into a new campaign. */
  commandsToLoad(files: readonly string[]): string[];
}
