/** Flags and parsers that several commands share. */
import { type Command, InvalidArgumentError, Option } from 'commander';

function numberParser(pattern: RegExp, most: number, expected: string) {
  return (text: string): number => {
    if (!pattern.test(text) || Number(text) > most) throw new InvalidArgumentError(`It must be ${expected}.`);
    return Number(text);
  };
}

export const positive = numberParser(/^0*[1-9]\d*$/, 1e9, 'a whole number from 1');
export const upTo = (most: number) => numberParser(/^0*[1-9]\d*$/, most, `a whole number from 1 to ${most}`);
export const wholeNumber = numberParser(/^\d+$/, 2 ** 32, 'a whole number');
export const decimal = numberParser(/^\d*\.?\d+$/, 1e9, 'a number that is not negative');
export const positiveDecimal = numberParser(/^(?=.*[1-9])\d*\.?\d+$/, 1e9, 'a number above 0');
export const fraction = numberParser(/^\d*\.?\d+$/, 1, 'a number from 0 to 1');
export const port = numberParser(/^\d+$/, 65_535, 'a port, from 0 to 65535');

export function word(text: string): string {
  if (!/^\S+$/.test(text)) throw new InvalidArgumentError('It must be one word, without spaces.');
  return text;
}

/** Otherwise the last one would win in silence. */
export function once(value: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError(`It was already given as ${earlier}, and takes only one.`);
  return value;
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export const listOf =
  <T>(parse: (text: string) => T) =>
  (text: string, earlier: T[] = []): T[] => [...earlier, ...text.split(',').map((part) => parse(part.trim()))];

export const oneOf =
  (choices: readonly string[]) =>
  (text: string): string => {
    if (!choices.includes(text)) throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
    return text;
  };

export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);

export const example = (command: Command, ...lines: string[]): Command =>
  command.addHelpText(
    'after',
    `\n${lines.length > 1 ? 'Examples' : 'Example'}:\n${lines.map((line) => `  poolbench ${line}`).join('\n')}`,
  );

export const withJson = (command: Command): Command => command.option('--json', 'print unrounded JSON');

export const withTables = (command: Command): Command =>
  withJson(command).addOption(
    choice('--format <format>', 'how to write tables', ['text', 'tsv', 'csv', 'markdown', 'latex']).conflicts('json'),
  );

export const withLevel = (command: Command): Command =>
  command.addOption(choice('--level <level>', 'which grades are relevant (default: relaxed)', ['rigid', 'relaxed']));

export const withFilling = (command: Command): Command =>
  command.option('--fill-with <model>', "count this model's labels where people gave no judgment", once);

export const withScope = (command: Command): Command =>
  withLevel(command).option(
    '--min-rigid <n>',
    'only topics with at least n rigid-relevant documents; 3 is 3-in-S+A',
    wholeNumber,
  );

export const withRunFilter = (command: Command): Command =>
  command
    .option('--task <task>', 'only this task (default: every task)')
    .option('--group <group>', "only this group's runs; may be repeated", repeated)
    .option('--fields <fields>', 'only runs of these topic fields, such as T or DN; may be repeated', repeated)
    .option('--best-of-group', "only each group's best run");

export const MEASURE_HELP =
  'such as AP, Q, nDCG@10, P@10, nERR@10, bpref, binary-RBP@0.8 or condensed-AP (default: AP, or xinfAP for a sampled pool)';

export const meanOption = (): Option =>
  choice('--mean <mean>', 'how to average over topics (default: arithmetic)', ['arithmetic', 'geometric']);

export const withEncoding = (command: Command): Command =>
  command
    .option('--encoding <name>', 'such as EUC-JP or Shift_JIS (default: detected)')
    .option('--sheet <name>', 'of an .xlsx workbook, by name or position (default: the first)');

export const withColumns = (command: Command, sample: string): Command =>
  command.option('--columns <mapping>', `which column, key or tag is which, by name or position from 1: ${sample}`);

/** For commands that read both qrels and runs. */
export const withColumnsOfBoth = (command: Command): Command =>
  command.option(
    '--columns <mapping>',
    'which column is which: topic=qid,document=2,grade=label for the qrels, or with score= for the runs; may be repeated',
    repeated,
  );

export const withHighestGrade = (command: Command): Command =>
  command.option(
    '--keep-highest-grade',
    'of several grades for one topic and document, as for subtopics, keep the highest',
  );

export const withTopicIds = (command: Command): Command =>
  command.addOption(
    choice('--topic-ids <how>', 'for IDs that only look like known ones, as 101 does 0101', ['match', 'keep']),
  );

export const withDuplicates = (command: Command): Command =>
  command.option('--keep-best-duplicate', 'of a document listed twice in a topic, keep the higher-ranked');

export const withPoolSettings = (command: Command): Command =>
  command
    .option('--min-depth <x>', 'the least depth: to which a topic may be lowered, or from which it deepens', positive)
    .option('--step <n>', 'change the depth by this much at a time (default: 10)', positive)
    .option('--max-size <n>', "the budget: most works in a topic's pool", positive)
    .option(
      '--min-yield <share>',
      'deepen a topic while this share of its last layer is relevant, such as 0.05',
      fraction,
    )
    .option('--sample <strata>', "judge a sample: each stratum's last rank and share, such as 10:1,100:0.2", once)
    .option('--runs-per-group <n>', "pool only each group's n highest-priority runs in each task", positive)
    .option('--last-resort-task <task>', 'pool this task only for groups with no other run; may be repeated', repeated);

export interface PoolFlags {
  depth: number;
  minDepth?: number;
  step?: number;
  maxSize?: number;
  runsPerGroup?: number;
  lastResortTask?: string[];
  minYield?: number;
  sample?: string;
}

export const poolSettings = ({
  depth,
  minDepth,
  step,
  maxSize,
  runsPerGroup,
  lastResortTask,
  minYield,
  sample,
}: PoolFlags) => ({
  depth,
  minDepth,
  step,
  maxSize,
  runsPerGroup,
  lastResortTasks: lastResortTask,
  minYield,
  sample,
});
