/** The submission checker. Nothing is stored. */

import type { CheckReport } from '../../../schema/api/imports.ts';
import { plural } from '../../../schema/view/number.ts';
import { unpacked } from '../../formats/containers/unpack.ts';
import type { InputFile } from '../../formats/decoding/files.ts';
import { type ReadOptions, TextSource } from '../../formats/decoding/text-source.ts';
import { type Run, readRun } from '../../formats/runs.ts';
import { getOrAdd, range } from '../../ir/collections.ts';
import { choose, listSome, Refusal } from '../../ir/refusal.ts';
import { breachesByGroup, hasNtcirForm, RULE_PRESETS, type SubmissionRules } from '../../ir/submission-rules.ts';
import { describeRun, parseTask, type RunDescription } from '../../ir/task.ts';
import { respellings } from '../../ir/topic-ids.ts';
import type { Campaign } from '../../store/campaign.ts';
import { isConnected } from '../../store/corpus.ts';
import { documentCounts, importedLanguages } from '../../store/documents.ts';
import { counterparts } from '../../store/pairs.ts';
import { formerTopicIds } from '../../store/renaming.ts';
import { readSettings } from '../../store/settings.ts';
import { Snapshot } from '../state/snapshot.ts';

type Findings = CheckReport['runs'][number];
type RankedLine = { rank: number; score: number; line: number };

function checkRules({ tag, rankings }: Run, rules: SubmissionRules, { errors }: Findings): void {
  if (rules.ntcirRunIds && !hasNtcirForm(tag)) {
    errors.push(
      `The run ID ${tag} is not of the form group-topic language-document languages-fields-priority, such as LIPS-C-CJE-T-01. Change the last column.`,
    );
  }
  const long = [...rankings].filter(([, { documents }]) => documents.length > rules.documentsPerTopic);
  if (long.length > 0) {
    const topics = listSome(
      long.map(([topic, { documents }]) => `${topic} has ${documents.length}`),
      5,
    );
    errors.push(
      `More than ${rules.documentsPerTopic} documents for a topic (${topics}). Keep the best ${rules.documentsPerTopic}.`,
    );
  }
}

function checkRanks(byTopic: Map<string, RankedLine[]>, { warnings }: Findings): void {
  const contradictions = [...byTopic].flatMap(([topic, lines]) => {
    const byRank = lines.filter(({ rank }) => !Number.isNaN(rank)).sort((a, b) => a.rank - b.rank || b.score - a.score);
    const wrong = byRank.find(({ score }, index) => index > 0 && score > byRank[index - 1]!.score);
    return wrong ? `topic ${topic} on line ${wrong.line}` : [];
  });
  if (contradictions.length === 0) return;
  warnings.push(
    `Ranks contradict scores (${listSome(contradictions, 3)}). Only scores count, highest first: if the ranks are right, change the scores.`,
  );
}

function checkTopics({ rankings }: Run, { topics, campaign }: Snapshot, { errors, warnings }: Findings): void {
  if (topics.length === 0) return;
  const alike = respellings(rankings.keys(), topics, formerTopicIds(campaign));
  const [[written, usual] = []] = alike;
  const respelled = new Set(alike.values());
  const missing = topics.filter((topic) => !rankings.has(topic) && !respelled.has(topic));
  const unknown = [...rankings.keys()].filter((topic) => !topics.includes(topic) && !alike.has(topic));
  if (written)
    errors.push(
      `It says topic ${written} where the campaign says ${usual} (${plural(alike.size, 'such topic')}). Spell topic IDs as the campaign does.`,
    );
  if (missing.length > 0)
    (missing.length === topics.length ? errors : warnings).push(
      `${plural(missing.length, 'topic')} missing, which will score 0: ${listSome(missing)}.`,
    );
  if (unknown.length > 0)
    warnings.push(`${plural(unknown.length, 'unknown topic')}, which will not be pooled: ${listSome(unknown)}.`);
}

function checkDocuments(
  { rankings }: Run,
  { task }: RunDescription,
  campaign: Campaign,
  { errors, warnings }: Findings,
): void {
  const ids = [
    ...new Set(
      [...rankings.values()].flatMap(({ vocabulary }) => range(vocabulary.size).map((index) => vocabulary.text(index))),
    ),
  ];
  const languages = new Map([
    ...importedLanguages(campaign, ids),
    ...counterparts(campaign, ids).map(({ document, lang }) => [document, lang] as const),
  ]);
  const { documentLanguages } = parseTask(task);
  const unknown =
    documentCounts(campaign).size > 0 && !isConnected(campaign) ? ids.filter((id) => !languages.has(id)) : [];
  const foreign = ids.filter((id) => languages.get(id) && documentLanguages?.includes(languages.get(id)!) === false);
  // A campaign may hold text for only a part of its collection.
  if (unknown.length > 0)
    warnings.push(
      `${plural(unknown.length, 'unknown document')}: ${listSome(unknown, 5)}. Check the IDs against the collection.`,
    );
  if (foreign.length > 0) {
    errors.push(
      `${plural(foreign.length, 'document')} in the wrong language for task ${task}: ${listSome(
        foreign.map((id) => `${id} (${languages.get(id)})`),
        5,
      )}. Remove them, or correct the task.`,
    );
  }
}

/** A file may have its own way of being read. */
type Submission = InputFile & { reading?: ReadOptions };

async function* eachRun(files: readonly Submission[], forAll: ReadOptions) {
  for (const { reading = forAll, ...submitted } of files)
    for await (const file of unpacked([submitted], reading)) yield { file, reading };
}

export async function checkRuns(
  files: readonly Submission[],
  campaign: Campaign | undefined,
  options: { rules?: string; encoding?: string; columns?: string; sheet?: string } = {},
): Promise<CheckReport> {
  const preset = (options.rules ?? (campaign ? readSettings(campaign).rules : 'none')).replace('-', '');
  const rules = choose(RULE_PRESETS, preset, 'set of rules');
  const snapshot = campaign && new Snapshot(campaign);
  const submitted = new Map<string, { file: string; description: RunDescription }>();
  const runs: Findings[] = [];
  for await (const { file, reading } of eachRun(files, options)) {
    const findings: Findings = { file: file.name, run: null, errors: [], warnings: [] };
    runs.push(findings);
    try {
      const lines = new Map<string, RankedLine[]>();
      const run = await TextSource.read(file, reading, async (source) => {
        const read = await readRun(source, {
          onRank: (topic, rank, score, line) => getOrAdd(lines, topic, () => []).push({ rank, score, line }),
        });
        findings.warnings.push(...source.warnings);
        return read;
      });
      const description = snapshot?.runs.find(({ name }) => name === run.tag) ?? describeRun(run.tag);
      findings.run = run.tag;
      if (submitted.has(run.tag))
        findings.errors.push(`It has the same tag as ${submitted.get(run.tag)!.file}. Give each run its own.`);
      submitted.set(run.tag, { file: file.name, description });
      if (rules) checkRules(run, rules, findings);
      checkRanks(lines, findings);
      if (snapshot) {
        checkTopics(run, snapshot, findings);
        checkDocuments(run, description, snapshot.campaign, findings);
      }
    } catch (error) {
      if (!(error instanceof Refusal) || error.reason !== 'input') throw error;
      findings.errors.push(...error.problems);
    }
  }
  const own = [...submitted.values()].map(({ description }) => description).filter(({ name }) => hasNtcirForm(name));
  const earlier =
    snapshot?.runs.filter(
      (run) => !submitted.has(run.name) && own.some(({ group, task }) => group === run.group && task === run.task),
    ) ?? [];
  const groups = rules ? breachesByGroup([...earlier, ...own], rules) : [];
  return { ok: groups.length === 0 && runs.every(({ errors }) => errors.length === 0), rules: preset, runs, groups };
}
