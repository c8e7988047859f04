/** Makes stored answers a model's labels, as one change. Only this waits for the turn that imports take. */
import { plural } from '../../../schema/view/number.ts';
import { groupBy } from '../../ir/collections.ts';
import { answersWithIds, standingLabels } from '../../store/answers.ts';
import type { Campaign } from '../../store/campaign.ts';
import { appendEvent } from '../../store/judgments.ts';
import { batchesPairing } from '../../store/pairs.ts';
import { staged } from '../../store/staging.ts';
import { recordBatch } from '../history/recording.ts';
import { createAccount, labellerNamed } from '../people/accounts.ts';
import { workOf } from '../state/topic-state.ts';

/** An answer without a grade clears the label that it was meant to replace. */
function eventsFor(campaign: Campaign, ids: readonly number[], model: number | undefined) {
  return [...groupBy(answersWithIds(campaign, ids), ({ topic }) => topic)].flatMap(([topic, answers]) => {
    const labels = standingLabels(campaign, topic, model);
    return answers.flatMap(({ id, document: sent, grade }) =>
      workOf(campaign, sent)
        .documents.filter((document) => labels.has(document) || (document === sent && grade !== null))
        .map((document) => ({ topic, document, grade, answer: id, isBorrowed: document !== sent })),
    );
  });
}

export async function publishLabels(
  campaign: Campaign,
  name: string,
  answers: readonly number[],
  onWait: () => void,
): Promise<void> {
  if (answers.length === 0) return;
  await staged(
    campaign,
    (batch) => {
      const known = labellerNamed(campaign, name, 'model');
      const events = campaign.read(() => eventsFor(campaign, answers, known));
      if (events.length === 0) return;
      const person =
        known ?? batch.write(() => createAccount(campaign, { name, role: 'model', languages: [] }, batch.number));
      batch.writeEach(events, ({ topic, document, grade, answer }) =>
        appendEvent(campaign, { topic, document, grade, answer, kind: 'grade', person, batch: batch.number }),
      );
      // A label that was given for a counterpart is right only while the two are paired.
      const borrowers = events.flatMap(({ document, isBorrowed }) => (isBorrowed ? document : []));
      for (const number of batchesPairing(campaign, borrowers)) batch.reliesOn.add(number);
      const works = plural(new Set(events.map(({ answer }) => answer)).size, 'work');
      recordBatch(batch, { who: undefined, what: `Labelled ${works} with the model ${name}` });
    },
    onWait,
  );
}
