/** The near-duplicates among an assessor's works. The reply holds no grade: the browser adds the assessor's own. */

import type { Twins } from '../../../schema/api/judging.ts';
import { getOrAdd } from '../../ir/collections.ts';
import { termsOfDocument } from '../../ir/tokeniser.ts';
import { type NearDuplicates, nearDuplicates } from '../../search/near-duplicates.ts';
import type { Campaign } from '../../store/campaign.ts';
import { textStamp } from '../../store/corpus.ts';
import { documentAtRow, rowOf } from '../../store/documents.ts';
import type { User } from '../people/accounts.ts';
import { queueOf } from '../state/queues.ts';
import { withSnapshot } from '../state/snapshot.ts';
import { loadTopic } from '../state/topic-state.ts';
import { requireSeat } from './marks.ts';
import { inJudgingOrder } from './worklist.ts';

const ANSWERS_KEPT = 50;
const answers = new Map<string, NearDuplicates[]>();

/** Reading every text of a topic takes seconds, and pages ask again after any change to the campaign. */
function nearDuplicatesAmong(campaign: Campaign, rows: readonly (number | undefined)[]): NearDuplicates[] {
  function* texts() {
    for (const row of rows) yield row === undefined ? [] : termsOfDocument(documentAtRow(campaign, row));
  }
  if (answers.size > ANSWERS_KEPT) answers.delete(answers.keys().next().value!);
  const edition = rows.some((row = 0) => row < 0) ? textStamp(campaign) : 0;
  return getOrAdd(answers, `${campaign.path} ${edition} ${rows}`, () => nearDuplicates(texts()));
}

export const twinsIn = (campaign: Campaign, user: User, topic: string): Twins[] =>
  withSnapshot(campaign, (snapshot) => {
    const state = loadTopic(snapshot, topic);
    // In this order, a work with very many twins is tied to those that are graded first.
    const works = inJudgingOrder(campaign, queueOf(state, requireSeat(state.panel, user, topic)), user);
    const documents = works.flatMap(({ documents }, work) => documents.map((id) => ({ id, work })));
    const rows = documents.map(({ id }) => rowOf(campaign, id));
    const best = new Map<string, Twins>();
    for (const { earlier, later, share } of nearDuplicatesAmong(campaign, rows)) {
      const [one, other] = [documents[earlier]!, documents[later]!];
      const pair = `${one.work} ${other.work}`;
      if (one.work !== other.work && share > (best.get(pair)?.share ?? 0))
        best.set(pair, { documents: [one.id, other.id], share });
    }
    return [...best.values()];
  });
