/** Deepening by yield in words, for the terminal and the screens alike. */
import type { Deepening, DepthState, Layer } from '../api/pool.ts';
import { plural, printf } from './number.ts';

export const DEPTH_STATES: Record<DepthState, string> = {
  judging: 'being judged',
  due: 'about to go deeper',
  dry: 'ran dry',
  deepest: 'at the greatest depth',
  budget: 'at the budget',
  stopped: 'stopped by hand',
};

/** Without trailing zeros, so that 0.05 is 5% and 0.025 is 2.5%. */
export const shortPercent = (share: number): string => `${Number(printf(100 * share, 2))}%`;

export const describeLayer = ({ works, graded, relevant }: Layer): string =>
  `${relevant} of ${plural(works, 'work')} relevant${graded < works ? `, ${works - graded} still to grade` : ''}`;

/** Why a topic is at its depth. */
export function explainDepth({ state, layers }: Deepening): string {
  const last = layers.at(-1)!;
  const reasons: Record<DepthState, string> = {
    judging: `Judging: ${last.graded} of the last layer's ${plural(last.works, 'work')} graded.`,
    due: 'About to go deeper.',
    dry: `Ran dry: ${last.relevant} of the last layer's ${plural(last.works, 'work')} relevant.`,
    deepest: 'Reached the greatest depth.',
    budget: 'The next layer would exceed the budget.',
    stopped: 'Stopped by hand.',
  };
  return reasons[state];
}
