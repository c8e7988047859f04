import { campaignProgress } from '../../server/campaign/monitoring/progress.ts';
import { deepenTopics } from '../../server/campaign/pooling/deepen.ts';
import { changeSettings } from '../../server/campaign/setup/settings.ts';
import { jsonLines, newCampaign, numbered, runText } from './campaigns.ts';

export const RULE = { minDepth: 2, step: 2, minYield: 0.5 };

/** Topic 1 has two runs of eight documents, a001… and b001…, so each of its four layers has four works. */
export async function layeredCampaign(settings = {}, seats = 2) {
  const made = newCampaign();
  const [a, b] = [numbered(8, 'a'), numbered(8, 'b')];
  changeSettings(made.campaign, { order: 'id' });
  await made.load('topics', '1\tEarly warning for railways\n');
  await made.load('documents', jsonLines([...a, ...b].map((id) => ({ id, title: id, text: `The text of ${id}.` }))));
  await made.load('runs', [runText('a', { 1: a }), runText('b', { 1: b })]);
  await made.pool(8, { ...RULE, ...settings });
  const [primary, second] = [made.person('first-assessor'), made.person('other-assessor')];
  if (seats > 0) made.assign(primary, seats > 1 ? second : undefined);
  return {
    ...made,
    primary,
    second,
    deepen: () => deepenTopics(made.campaign),
    standing: () => campaignProgress(made.campaign).topics[0].deepening,
  };
}

/** The grades of a layer's works, from 1, given as four letters. */
export function layer(number, letters) {
  const ids = ['a', 'b'].flatMap((run) => numbered(2 * number, run).slice(-2));
  return Object.fromEntries([...letters].map((letter, index) => [ids[index], letter]));
}

export const qrelsOf = (grades) =>
  Object.entries(grades)
    .map(([work, grade]) => `1 0 ${work} ${grade}\n`)
    .join('');
