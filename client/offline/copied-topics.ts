import type { MyTopic } from '../../schema/api/judging.ts';
import { isJudged, Works } from '../assess/worklist.ts';
import type { Outbox } from '../outbox/outbox.ts';
import { copiedWorklist, takenTopics } from './copies.ts';

/** A topic's copy, with everything that has been done on this device since it was made. */
export async function copyWithEntries(outbox: Outbox, topic: string) {
  const [copy, unsaved] = await outbox.withUnsaved(() => copiedWorklist(topic));
  const entries = [...(copy?.saved ?? []), ...unsaved].filter(
    (entry) => entry.topic === topic && entry.kind === 'grade',
  );
  return copy && { worklist: copy.worklist, entries };
}

/** As much of "My topics" as this device knows by itself. */
export async function copiedTopics(outbox: Outbox): Promise<MyTopic[] | undefined> {
  const copies = await Promise.all(takenTopics().map((topic) => copyWithEntries(outbox, topic)));
  const topics = copies.flatMap((copy): MyTopic[] => {
    if (!copy) return [];
    const { topic, seat, seats } = copy.worklist;
    const works = new Works();
    works.update(copy.worklist);
    for (const entry of copy.entries) works.apply(entry);
    const judged = works.all.filter(isJudged).length;
    const counts = { judged, works: works.all.length, unsure: works.matching('unsure').length, unfinished: judged };
    const unknown = { stage: 'judging', disputes: null, choices: 0, rulingChoices: 0, unseen: 0 } as const;
    const secondLooks = works.matching('again').length;
    return [{ topic, seat, alone: seats === 1, secondLooks, ...counts, ...unknown }];
  });
  return topics.length > 0 ? topics : undefined;
}
