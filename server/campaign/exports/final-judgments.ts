import type { Grade } from '../../../schema/api/campaign.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural } from '../../../schema/view/number.ts';
import { count } from '../../ir/collections.ts';
import { compareIds } from '../../ir/order.ts';
import { Refusal } from '../../ir/refusal.ts';
import { type Place, placeIn } from '../../ir/sampling.ts';
import { isRelevant, meetsMinRigid } from '../../ir/scale.ts';
import { parseVariant, type Variant } from '../../ir/variants.ts';
import { languagesOf } from '../state/languages.ts';
import { awaitingSecondLook } from '../state/second-looks.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { describeConflicts, emptyTally, type Tally, tallyTopic } from '../state/tally.ts';
import { loadTopic } from '../state/topic-state.ts';
import { isJudged, qrelsOf } from '../state/variant-qrels.ts';

export interface JudgedDocument {
  document: string;
  lang: string;
  /** Under the variant, and under F. */
  grade: Grade | undefined;
  final: Grade | undefined;
  /** Its place in the sample, if that is asked for and the variant pools it. */
  place?: Place | undefined;
}

const isGraded = ({ grade, final }: JudgedDocument) => grade ?? final;

export type Judgments = Map<string, JudgedDocument[]>;

type ExportTally = Tally & { secondLooks: number };

/** Topics and documents in byte order. */
export function judgedDocuments(
  snapshot: Snapshot,
  variant: Variant = parseVariant('F'),
  withSample = false,
): { judgments: Judgments; tally: ExportTally } {
  const [underVariant, underF] = [qrelsOf(snapshot, variant), qrelsOf(snapshot, parseVariant('F'))];
  const tally = { ...emptyTally(), secondLooks: 0 };
  const judgments: Judgments = new Map();
  for (const topic of snapshot.topicsWithWork) {
    const state = loadTopic(snapshot, topic);
    tallyTopic(state, tally);
    tally.secondLooks += awaitingSecondLook(snapshot.campaign, state).size;
    const judged = state.works.flatMap((work) =>
      work.documents.flatMap((document) => {
        const standings = [underVariant, underF].map((qrels) => qrels(state, work, document));
        const [grade, final] = standings.map((standing) => (isJudged(standing) ? standing : undefined));
        const place = withSample && standings[0] ? placeIn(state.sample, document) : undefined;
        return grade || final || place ? { document, grade, final, place } : [];
      }),
    );
    const languages = languagesOf(
      snapshot,
      state,
      judged.map(({ document }) => document),
    );
    judgments.set(
      topic,
      judged
        .map((entry, index) => ({ ...entry, lang: languages[index]! }))
        .sort((a, b) => compareIds(a.document, b.document)),
    );
  }
  return { judgments, tally };
}

/** The part of the judgments in some languages, for the topics that have enough rigid-relevant documents there under F. */
export function within(judgments: Judgments, languages: readonly string[] | null, minRigid = 0): Judgments {
  return new Map(
    [...judgments]
      .map(([topic, judged]): [string, JudgedDocument[]] => [
        topic,
        judged.filter(({ lang }) => !languages || languages.includes(lang)),
      ])
      .filter(
        ([, judged]) =>
          judged.some(isGraded) &&
          meetsMinRigid(
            count(judged, ({ final }) => final && isRelevant(final, 'rigid')),
            minRigid,
          ),
      ),
  );
}

export const withoutLanguage = (judgments: Judgments): number =>
  count([...judgments.values()].flat(), (entry) => !entry.lang && isGraded(entry));

/** Refuses qrels that would leave something out, unless they are meant to be partial. Returns warnings. */
export function checkComplete(tally: ExportTally, unknownLanguage: number, partial = false): Message[] {
  const gaps = [
    tally.disputed > 0 && `${plural(tally.disputed, 'work')} in dispute`,
    tally.assigned > 0 && `${plural(tally.assigned, 'assigned work')} unjudged`,
    tally.cannotJudge > 0 && `${plural(tally.cannotJudge, 'work')} marked "cannot judge" and not settled`,
    tally.dueToDeepen > 0 && `${plural(tally.dueToDeepen, 'topic')} due to go deeper when the server next runs`,
    unknownLanguage > 0 && `${plural(unknownLanguage, 'judged document')} of unknown language`,
  ].filter(Boolean);
  if (!partial && gaps.length === 1 && unknownLanguage > 0)
    throw new Refusal(problem('judged-without-language', { count: unknownLanguage }));
  const values = { gaps: gaps.join(', '), withoutLanguage: unknownLanguage };
  if (gaps.length > 0 && !partial) throw new Refusal([problem('incomplete', values), ...describeConflicts(tally)]);
  const unassigned = tally.unjudged - tally.assigned;
  return [
    ...(gaps.length > 0 ? [problem('partial', values)] : []),
    ...(unassigned > 0 ? [problem('unassigned-works', { count: unassigned })] : []),
    ...(tally.secondLooks > 0
      ? [`${plural(tally.secondLooks, 'work')} still to get a second look, which may change the grades given here.`]
      : []),
  ];
}
