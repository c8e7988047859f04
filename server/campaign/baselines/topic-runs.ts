/** What baselines share, whichever index they search: the topics' texts going in, and a run coming out. */
import type { TopicText } from '../../../schema/api/campaign.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { plural } from '../../../schema/view/number.ts';
import { UNKNOWN_LANGUAGE } from '../../ir/language.ts';
import type { Scored } from '../../ir/order.ts';
import { choose, listSome, Refusal } from '../../ir/refusal.ts';
import { FUSIONS } from '../../search/fusion.ts';
import { readTopic } from '../../store/topics.ts';
import type { Snapshot } from '../state/snapshot.ts';

export const FIELDS = { T: 'title', D: 'description', N: 'narrative', C: 'concepts' } as const;

/** Each topic's text in a language, from the chosen fields. Undefined when no topic has that language. */
function textsIn(
  snapshot: Snapshot,
  lang: string | null,
  fields: string,
  textsOf: (topic: string) => readonly TopicText[],
): Map<string, string> | undefined {
  const chosen = snapshot.topics.flatMap((topic): [string, TopicText][] => {
    const texts = textsOf(topic);
    const text =
      texts.find((own) => own.lang === lang) ?? texts.find((own) => lang === null || own.lang === UNKNOWN_LANGUAGE);
    return text ? [[topic, text]] : [];
  });
  if (chosen.length === 0) return undefined;
  const texts = new Map(
    chosen.map(([topic, text]) => [
      topic,
      [...fields]
        .map((letter) => text[choose(FIELDS, letter, 'topic field')])
        .join('\n')
        .trim(),
    ]),
  );
  if (![...texts.values()].some(Boolean)) throw new Refusal(problem('empty-fields', { fields }));
  return texts;
}

export function ownTexts(snapshot: Snapshot, lang: string | null, fields: string): Map<string, string> {
  const texts = textsIn(snapshot, lang, fields, (topic) => readTopic(snapshot.campaign, topic).texts);
  if (!texts) throw new Refusal(problem('no-topics-in', { lang: String(lang) }));
  return texts;
}

export const translatedTexts = (
  snapshot: Snapshot,
  lang: string | null,
  fields: string,
  translations: readonly (TopicText & { id: string })[],
): Map<string, string> | undefined =>
  textsIn(snapshot, lang, fields, (topic) => translations.filter(({ id }) => id === topic));

export const untranslated = (lang: string): Refusal =>
  new Refusal(`The translated topics have none of the campaign's topics in ${lang}. Check their IDs and language.`);

export const takenToBeIn = (lang: string): string =>
  `The documents have no stated language, and were taken to be in ${lang}.`;

/** `partsOf` gives a topic's ranking in each of the task's languages. */
export function assembleRun(
  { topics }: Snapshot,
  { task, depth = 1000 }: { task: string; depth?: number },
  partsOf: (topic: string) => Scored[][],
  warnings: Set<string>,
): Map<string, Scored[]> {
  const rankings = new Map<string, Scored[]>();
  const unanswered: string[] = [];
  for (const topic of topics) {
    const parts = partsOf(topic);
    const ranking =
      parts.length > 1
        ? FUSIONS['Z-score'](
            parts,
            parts.map(() => 1),
          )
        : parts[0]!;
    if (ranking.length > 0) rankings.set(topic, ranking.slice(0, depth));
    else unanswered.push(topic);
  }
  if (rankings.size === 0)
    throw new Refusal(
      `No document matches any topic in task ${task}. Check the languages of the topics, the documents and any dictionary.`,
    );
  if (unanswered.length > 0)
    warnings.add(`No document matches ${plural(unanswered.length, 'topic')} in task ${task}: ${listSome(unanswered)}.`);
  return rankings;
}
