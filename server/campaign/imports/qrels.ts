import { problem } from '../../../schema/problems/catalogue.ts';
import { plural, thousands } from '../../../schema/view/number.ts';
import { readQrels } from '../../formats/qrels.ts';
import { count, getOrAdd, groupBy, increment } from '../../ir/collections.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import {
  appendEvent,
  batchesOfJudgments,
  hasRulings,
  judgedTopics,
  type NewEvent,
  topicEvents,
} from '../../store/judgments.ts';
import { counterparts } from '../../store/pairs.ts';
import { createAccount, labellerNamed } from '../people/accounts.ts';
import { loadTopic } from '../state/topic-state.ts';
import { withCircumstances } from './circumstances.ts';
import { gradeReading, POOLED_BUT_UNJUDGED } from './grade-reading.ts';
import { defineImport, type Importer } from './importer.ts';
import { closeNames, missingDocuments } from './prospects.ts';
import { importStrata } from './strata.ts';

function authorOf(importer: Importer): number | null {
  const { campaign, batch, snapshot } = importer;
  const { assessor, model } = importer.request;
  if (assessor === undefined) {
    if (model) throw new Refusal(problem('model-unnamed'), 'usage');
    return null;
  }
  const role = model ? 'model' : 'assessor';
  const known = labellerNamed(campaign, assessor, role);
  if (known !== undefined) return known;
  const closeTo = closeNames(
    assessor,
    [...snapshot.accounts.values()].map(({ name }) => name),
  );
  importer.summary.newAccounts.push({ name: assessor, role, closeTo });
  if (closeTo.length > 0) importer.warn(problem('name-close', { name: assessor, close: listSome(closeTo, 3) }));
  return batch.write(() => createAccount(campaign, { name: assessor, role, languages: [] }, batch.number));
}

function warnOfConflicts(importer: Importer, grades: Map<string, Map<string, string | null>>): void {
  const conflicts = [...grades].flatMap(([topic, graded]) =>
    [...groupBy(counterparts(importer.campaign, [...graded.keys()]), ({ work }) => work).values()]
      .map((work) => work.filter(({ document }) => graded.get(document)))
      .filter((work) => new Set(work.map(({ document }) => graded.get(document))).size > 1)
      .map(
        (work) =>
          `topic ${topic}: ${work.map(({ document }) => `${document} is ${graded.get(document)}`).join(' but ')}`,
      ),
  );
  if (conflicts.length === 0) return;
  importer.warn(
    `${plural(conflicts.length, 'conflict')} between documents of one work, not final until ruled on (${listSome(conflicts, 3)}).`,
  );
}

function ruledAmong({ snapshot }: Importer, topic: string, events: readonly NewEvent[]): number {
  if (!hasRulings(snapshot.campaign, topic)) return 0;
  const ruled = loadTopic(snapshot, topic).works.filter(({ verdict }) => verdict.basis === 'ruling');
  const documents = new Set(ruled.flatMap((work) => work.documents));
  return count(events, ({ document }) => documents.has(document));
}

export const importQrels = defineImport('qrels', 'judgment', async (importer) => {
  const { campaign, batch, summary, request } = importer;
  const { scale } = importer.snapshot;
  const reading = gradeReading(scale, request.gradeMap);
  const person = authorOf(importer);
  const kind = person === null ? 'final' : 'grade';
  const at = Date.now();
  const known = new Map<string, Map<string, string | null>>();
  const gradesOf = (topic: string) =>
    getOrAdd(known, topic, () => {
      const own = topicEvents(campaign, topic).filter(
        (event) => event.kind === kind && event.person === person && event.decides && event.held !== 'stale',
      );
      return new Map(own.map(({ document, grade }) => [document, grade]));
    });
  const stated = new Set<string>();
  const tally = new Map<number, number>();
  const judged: string[] = [];
  let late = 0;
  let notSampled = 0;
  let hasStrata = false;
  let overruled = 0;
  if (!request.model) importer.touches = () => judgedTopics(campaign).filter((topic) => known.has(topic));

  await importer.eachFile(async (source) => {
    const topics = await readQrels(source, reading);
    const respell = importer.matchTopics(source, topics.keys());
    let records = 0;
    for (const [written, listed] of topics) {
      const { documents, values, lines, strata } = listed;
      const topic = respell(written);
      // A model's labels say nothing of how people's works were chosen.
      if (strata.length > 0 && !request.model) {
        importStrata(importer, source, topic, listed);
        hasStrata = true;
      }
      const grades = gradesOf(topic);
      const events: NewEvent[] = [];
      const unchanged: string[] = [];
      for (const [index, value] of values.entries()) {
        if (strata.length > 0 && value === POOLED_BUT_UNJUDGED) {
          notSampled++;
          continue;
        }
        const document = documents.text(index);
        const grade = scale[value]?.label ?? null;
        const old = grades.get(document);
        increment(tally, value);
        if (request.dryRun) judged.push(document);
        if (grade === null && person !== null) summary.leftOut++;
        else if (old === grade || (old && grade === null)) unchanged.push(document);
        else if (old && stated.has(`${topic} ${document}`)) {
          source.problems.add(lines[index]!, problem('files-disagree', { topic, document, old, grade: String(grade) }));
        } else if (old && !request.replace) {
          source.problems.add(lines[index]!, problem('grade-differs', { topic, document, old, grade: String(grade) }));
        } else {
          summary[old ? 'replaced' : 'added']++;
          grades.set(document, grade);
          events.push({ topic, document, kind, person, grade, at, batch: batch.number });
        }
        if (request.files.length > 1) stated.add(`${topic} ${document}`);
      }
      summary.unchanged += unchanged.length;
      if (unchanged.length > 0)
        for (const number of batchesOfJudgments(campaign, topic, person, unchanged)) batch.reliesOn.add(number);
      if (kind === 'final') overruled += ruledAmong(importer, topic, events);
      const logged = request.model ? events : withCircumstances(importer.snapshot, topic, person, events);
      late += count(logged, ({ held }) => held);
      batch.writeEach(logged, (event) => appendEvent(campaign, event));
      records += values.length;
    }
    source.problems.check();
    return records;
  });

  summary.detail = scale.map(({ label }, position) => `${label} ${thousands(tally.get(position) ?? 0)}`).join(', ');
  if (notSampled > 0) summary.detail += `, and ${thousands(notSampled)} not sampled`;
  if (hasStrata && importer.snapshot.pool?.settings.sample)
    importer.warn("The pool has a sample of its own, so the estimates use that and not these files' strata.");
  if (request.dryRun) summary.missingDocuments = missingDocuments(campaign, judged);
  const negative = tally.get(POOLED_BUT_UNJUDGED);
  if (negative) importer.warn(problem('negative-grades', { count: negative }));
  if (overruled > 0)
    importer.warn(
      `${plural(overruled, 'judgment')} kept without effect, since a ruling on the work outranks an import.`,
    );
  if (late > 0)
    importer.warn(
      `${plural(late, 'grade')} held back: ${request.assessor} has handed the topic over, and its present holder chooses between them and the grades that stand.`,
    );
  if (importer.snapshot.hasPairs) warnOfConflicts(importer, known);
  importer.noteStrayTopics('their judgments are kept, exported and scored, but they are not pooled');
});
