/** Remedies as flags and commands. */
import type { Step } from '../../schema/api/campaign.ts';
import type { PoolSettings } from '../../schema/api/pool.ts';
import type { Code, ValuesOf } from '../../schema/problems/catalogue.ts';
import { inWords, type Problem } from '../../schema/problems/message.ts';
import type { Wording } from '../present/wording.ts';

const POOL_FIRST = 'Run "poolbench pool --depth X" first.';

const gapsOf = ({ gaps, withoutLanguage }: ValuesOf<'partial'>) =>
  withoutLanguage > 0 ? `${gaps} (import documents with --lang)` : gaps;

/** Ready to paste into a shell, although names may hold spaces and signs. */
const shellWord = (text: string) =>
  /^[\p{L}\p{N}_=,.:+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

const columnsFlag = (mapping: string) => `--columns ${shellWord(mapping)}`;

/** What builds this pool again, or a first one. */
export function poolCommand({ lastResortTasks = [], ...settings }: PoolSettings = { depth: 100 }): string {
  const flags = Object.entries(settings).flatMap(([name, value]) =>
    value === undefined ? [] : `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()} ${shellWord(String(value))}`,
  );
  return ['pool', ...flags, ...lastResortTasks.map((task) => `--last-resort-task ${shellWord(task)}`)].join(' ');
}

/** What follows the cause; or, as a function, the whole sentence. */
const ADVICE: { [C in Code]?: string | ((values: ValuesOf<C>, cause: string) => string) } = {
  'ambiguous-encoding': 'Name the encoding with --encoding.',
  'mixed-encodings': 'Split the file by encoding, or name one with --encoding.',
  'other-sheets': 'Choose another with --sheet.',
  'no-sheet': 'Choose one with --sheet.',
  'columns-unknown': ({ example }, cause) =>
    `${cause} Say which column is which with --columns${example ? `, such as ${columnsFlag(example)}` : ' role=name or role=position'}.`,
  'two-readings': ({ usual, usualRecord, other, otherRecord }, cause) =>
    `${cause} Say which reading is right:\n  ${columnsFlag(other)} starts with ${otherRecord}\n  ${columnsFlag(usual)} starts with ${usualRecord}`,
  'ranks-contradict': ({ byRank }, cause) => `${cause} If the ranks are right, use ${columnsFlag(byRank)}.`,
  'scores-are-distances': ({ byRank }, cause) => `${cause} To put the lowest first, use ${columnsFlag(byRank)}.`,
  'other-kind': ({ kind }, cause) =>
    `${cause} To import it as ${kind}, use "poolbench import ${kind}"; or else say which column is which with --columns.`,
  'topic-is-text': "Give each topic's ID, or import the topics and then this file with --match-titles.",
  'topic-twice': 'Give each its language, or keep the first with --keep-first.',
  'document-twice': 'Give each document an ID of its own, or keep the first with --keep-first.',
  'graded-twice': 'Remove one; or, if these are subtopics, use --keep-highest-grade.',
  'listed-twice': 'Remove one, or keep the higher-ranked with --keep-best-duplicate.',
  'grade-off-scale': 'Say what it means with --grade-map, or use another scale.',
  'levels-or-gains': 'If they are gains, use --grade-map.',
  'negative-grades': 'To make them a grade, use --grade-map.',
  'topic-spelling': 'Use --topic-ids match to read them as the same topics, or --topic-ids keep if they differ.',
  'topics-alike':
    'If they are the same topics, import with --topic-ids match instead; undo this import first, if it was stored.',
  'topics-skipped': 'With -c they score 0.',

  'topic-differs': 'Give each language its --lang, or use --replace to overwrite it.',
  'document-differs': 'Use --replace to overwrite it.',
  'pooled-only-without-pool': () => `--pooled-only needs a pool. ${POOL_FIRST}`,
  'paired-twice': 'Merge the rows, and import the whole table with --replace.',
  'language-clash': "Check --lang and the table's header.",
  'same-tag': 'To tell them apart, use --name-by file, or give --meta a table with the columns file and run.',
  'run-differs': 'Use --replace to overwrite it, or rename this one through --meta.',
  'grade-differs': 'Use --replace to supersede it.',
  'stratum-differs': 'Use --replace to supersede it.',
  'files-disagree': 'Keep one, or import each with its --assessor.',
  'no-titles': 'Import them with "poolbench import topics".',
  'model-unnamed': () => "A model's labels need its name: add --assessor NAME.",
  'name-of-a-model': 'Add --model, or use another name.',

  'no-campaign': 'Create one with "poolbench init", or name yours with --campaign.',
  'not-the-demo': 'Serve it with "poolbench serve".',
  'port-in-use': 'Choose another with --port.',
  'no-room-for-backup': 'Free some space, or keep fewer with --backups.',
  'no-account': 'Add it with "poolbench user add".',
  'no-labeller': 'See "poolbench user list".',
  'no-run': 'See "poolbench run list".',
  'no-runs-to-pool': 'Add some with "poolbench import runs" or "poolbench baseline --set".',
  'ladder-without-budget': () =>
    'A least depth and a step need a size budget (--max-size) or a least yield (--min-yield) to act on.',
  'budget-without-least-depth': () => 'A size budget needs a least depth (--min-depth).',
  'yield-without-least-depth': () => '--min-yield needs a least depth (--min-depth) to start from.',
  'sample-and-yield': 'Leave out --sample or --min-yield.',
  'sample-given-up': ({ sample }, cause) => `${cause} To go on sampling, pool with --sample ${shellWord(sample)}.`,
  'yield-given-up': ({ minDepth, step, minYield }, cause) =>
    `${cause} To go on as before, undo this pool if it was built, and add --min-depth ${minDepth} --step ${step} --min-yield ${minYield}.`,
  'fixed-pool': 'Build one with "poolbench pool --depth 100 --min-depth 10 --min-yield 0.05".',
  'at-greatest-depth': 'Pool again with a greater --depth; every topic keeps the depth that it has reached.',
  conflicts: 'Rule on them under Progress, or import the right grades with --replace.',

  'no-change': 'See "poolbench history".',
  'undone-already': ({ other }, cause) => `${cause} To reverse that, run "poolbench undo ${other}".`,
  'undo-obstructed': ({ other }, cause) => `${cause} Run "poolbench undo ${other}" first.`,
  'grade-in-use': 'Say what it becomes with --grade-map OLD=NEW.',
  'topic-id-taken': 'If they are one, undo the import that brought the other ID, and repeat it with --topic-ids match.',
  'nothing-rigid': 'Use --level relaxed, or change the scale with "poolbench settings --scale".',
  'topics-unanswered': 'If they do not belong to the campaign, use "poolbench undo" or "poolbench topic drop".',
  'topics-disjoint': 'If the topics are the same, undo the later import, and repeat it with --topic-ids match.',

  'no-pool': POOL_FIRST,
  'variant-without-pool': POOL_FIRST,
  'simulation-without-pool': POOL_FIRST,
  'plain-measure-on-sample': 'Use --measure xinfAP or --measure infNDCG.',
  'sample-in-plain-qrels': 'Use --format sampled for the strata that xinfAP and infNDCG need.',
  'no-runs-to-score': 'Add some with "poolbench import runs".',
  'no-judgments': 'Judge the pool, or use "poolbench import qrels".',
  'no-languages': 'Import documents with --lang, or a pair table.',
  'relevant-without-language': 'Import documents with --lang.',
  incomplete: (values) =>
    `The judgments are not complete: ${gapsOf(values)}. Finish them, or use --partial to export what is final.`,
  'judged-without-language': 'Import documents with --lang, or use --partial to export the rest.',
  'nothing-to-release': 'Judge the pool, or use "poolbench import qrels".',
  partial: (values) => `Partial qrels, leaving out: ${gapsOf(values)}.`,

  'no-documents': 'Import them with "poolbench import documents", which also builds the index.',
  'no-documents-in': ({ lang }, cause) => `${cause} Import them with "poolbench import documents --lang ${lang}".`,
  'no-topics': 'Import them with "poolbench import topics".',
  'no-topics-in': ({ lang }, cause) => `${cause} Import them with "poolbench import topics --lang ${lang}".`,
  'empty-fields': 'Choose others with --fields, or import fuller topics.',
  'no-dictionary': ({ from, to }, cause) => `${cause} Add a --dictionary whose header names ${from} and ${to}.`,
  'no-pairs': () => '--pairs needs a pair table: "poolbench import pairs".',
  'no-translation': ({ from, to }) =>
    `To search ${to} documents with ${from} topics, give a translation with --topics, a --dictionary, or a pair table: "poolbench import pairs".`,
  'baseline-differs': 'Use --replace to overwrite it, or choose a --tag.',
  'weights-missing': ({ runs }) => `Give --weights one number for each of the ${runs} runs.`,

  'no-topics-to-label': 'Import them with "poolbench import topics", or put {topic} in the prompt.',
  'no-texts-to-label': 'Import them with "poolbench import documents".',
  'labelled-otherwise':
    'Use --name to keep the new labels apart, --replace to pay for those works again, or --keep-earlier to label only the rest.',
  'key-refused': 'Put it in POOLBENCH_API_KEY, or name another environment variable with --key-env.',
  'request-refused': ({ why }, cause) =>
    `${cause} ${why.includes('temperature') ? 'Add --param temperature=null.' : 'Check --endpoint, --model and any --param.'}`,
  'filled-estimate': 'Fill them under a plain measure, such as --measure AP.',
  'holes-left': 'Label them with "poolbench label --depth 10".',
  'answers-unparsed': 'See them with "poolbench export answers". They are asked again only with --retry-unparsed.',

  'no-corpus': 'Connect one with "poolbench corpus connect URL --index NAME".',
  'host-not-named': (_, cause) => `${cause} If that host is yours, name it with "poolbench corpus connect".`,
  'no-such-field': ({ role }, cause) => `${cause} Choose with --${role}-field.`,
  'unfit-field': ({ role }, cause) =>
    `${cause} Choose another with --${role}-field${role === 'title' || role === 'language' ? ', or "none"' : ''}.`,
  'push-unfinished':
    'If it has stopped, push the same files again; or give them up, by adding --forget-unfinished to any push.',
  'sample-not-found': 'Check --index, or name the field that has them with --id-field.',
  'texts-awaited': 'A running server keeps trying; or run "poolbench corpus copy".',
  'texts-missing': 'Assessors will see only their IDs. "poolbench corpus status --missing" lists them.',
  'needs-local-index': 'Use plain --model bm25, or "poolbench import documents".',
  'pushed-differs': 'Use --replace to overwrite them, or --keep-first to leave them.',
  'pushed-twice': 'Give each document an ID of its own, or keep the first with --keep-first.',

  'invalid-field': ({ part, field, fault }) => `${part}/${field} ${fault}`,
};

function advise({ code, values, cause }: Problem): string | undefined {
  const advice = ADVICE[code as Code] as string | ((values: Problem['values'], cause: string) => string) | undefined;
  return typeof advice === 'string' ? `${cause} ${advice}` : advice?.(values, cause);
}

const STEP_COMMANDS: Record<Exclude<Step['step'], 'pool'>, string> = {
  topics: 'import topics FILE',
  documents: 'import documents FILE',
  runs: 'import runs FOLDER',
  people: 'user add NAME --role assessor',
  assign: 'assign --balance',
  judge: 'serve',
  release: 'export release FOLDER',
};

const RELEASE_IMPORTS = [
  ['topics', 'topics.jsonl'],
  ['pairs', 'pairs.tsv'],
  ['qrels', 'qrels/all.graded.txt'],
  ['qrels', 'qrels/all.sampled.txt'],
] as const;

export const WORDING: Wording = {
  message: (message) => inWords(message, advise),
  commandFor: (step, pool) => `poolbench ${step === 'pool' ? poolCommand(pool) : STEP_COMMANDS[step]}`,
  commandsToLoad: (files) => [
    'poolbench init --scale scale.json',
    ...RELEASE_IMPORTS.flatMap(([kind, file]) => (files.includes(file) ? `poolbench import ${kind} ${file}` : [])),
  ],
};
