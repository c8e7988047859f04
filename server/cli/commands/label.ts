import { type Command, InvalidArgumentError, Option } from 'commander';
import { plural, thousands } from '../../../schema/view/number.ts';
import { DEFAULTS, type Labelled, type LabelRequest, label } from '../../campaign/labelling/label.ts';
import { inputFile } from '../../formats/decoding/files.ts';
import { TextSource } from '../../formats/decoding/text-source.ts';
import { Refusal } from '../../ir/refusal.ts';
import { withCampaign } from '../campaign-file.ts';
import { next, note, printJson, warn, withProgress, write } from '../messages.ts';
import { example, listOf, positive, upTo, withJson } from '../options.ts';
import { WORDING } from '../wording.ts';

interface Flags extends LabelRequest {
  encoding?: string;
  keyEnv?: string;
  param?: LabelRequest['parameters'];
  json?: boolean;
}

/** No other variable is tried, so that one host's key never goes to another. */
const KEY_VARIABLE = 'POOLBENCH_API_KEY';

function keyFrom(variable: string | undefined): string | undefined {
  const key = process.env[variable ?? KEY_VARIABLE]?.trim();
  // What was given may be the key itself, so it is not repeated.
  if (variable !== undefined && !key)
    throw new Refusal('--key-env takes the name of an environment variable that is set, and not the key.', 'usage');
  return key;
}

function parameter(text: string, earlier: Flags['param'] = {}): Flags['param'] {
  const [, name, value] = /^(\w+)=(.+)$/s.exec(text) ?? [];
  if (!name || !value) throw new InvalidArgumentError('It must be NAME=VALUE, such as max_tokens=20.');
  try {
    return { ...earlier, [name]: JSON.parse(value) };
  } catch {
    return { ...earlier, [name]: value };
  }
}

async function readPrompt(path: string, encoding?: string): Promise<string> {
  const text = await TextSource.read(inputFile(path), { encoding }, (source) => source.text());
  return text.replace(/\r\n?/g, '\n').trim();
}

function describe(report: Labelled): string[] {
  const { name, dryRun, works, requests, estimatedTokens, promptTokens, replyTokens } = report;
  const counted = (count: number, what: string) => (count > 0 ? [`  ${thousands(count)} ${what}`] : []);
  const estimate = `about ${plural(estimatedTokens, 'token')} of prompts`;
  const tokens = promptTokens > 0 ? `${plural(promptTokens, 'token')} in and ${thousands(replyTokens)} out` : estimate;
  const cut = `${plural(report.cut, 'document')} cut to fit`;
  return [
    `${plural(works, 'work')} for ${name}:`,
    ...counted(report.labelledBefore, 'labelled before'),
    ...counted(report.recovered, 'from answers that were already paid for'),
    ...counted(report.unparsedBefore, 'whose earlier answer was not a grade (--retry-unparsed asks again)'),
    ...counted(report.withoutText + report.withoutTopic, 'without text'),
    ...counted(dryRun ? requests : 0, 'to ask about'),
    ...counted(report.labelled, 'labelled now'),
    ...counted(report.unparsed, 'whose answer was not a grade'),
    ...counted(report.failed, 'failed'),
    ...counted(report.left, 'left for another time'),
    requests > 0 ? `${plural(requests, 'request')}, ${tokens}; ${cut}.` : '0 requests.',
  ];
}

/** The first interruption waits for the answers that are on their way; a second ends the process. */
async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  const signals = ['SIGINT', 'SIGTERM'] as const;
  const release = () => {
    for (const signal of signals) process.off(signal, interrupt);
  };
  function interrupt() {
    release();
    note('Waiting for the answers that are on their way. Interrupt again to give them up.');
    interruption.abort();
  }
  for (const signal of signals) process.on(signal, interrupt);
  return work(interruption.signal).finally(release);
}

export function define(command: Command): void {
  example(
    withJson(command),
    'label --endpoint http://127.0.0.1:8000/v1 --model NAME --dry-run',
    'label --endpoint http://127.0.0.1:8000/v1 --model NAME --depth 10 --unjudged --limit 500',
  )
    .requiredOption('--endpoint <url>', 'the address of an OpenAI-compatible API, usually ending in /v1')
    .requiredOption('--model <name>', 'the model, as the endpoint names it')
    .option('--name <name>', "what the labels go under (default: the model's name)")
    .option('--key-env <variable>', `the environment variable that holds the key (default: ${KEY_VARIABLE})`)
    .option('--prompt <file>', 'a prompt of your own, with {topic} and {document}')
    .option('--encoding <name>', "the prompt file's, such as Shift_JIS (default: detected)")
    .option('--param <name=value>', 'a field of each request; null leaves one out; may be repeated', parameter)
    .option('--max-chars <n>', `cut documents to this length (default: ${DEFAULTS.maxChars})`, positive)
    .option('--topics <t,…>', 'only these topics', listOf(String))
    .option('--depth <x>', "also every run's top x, pooled or not", positive)
    .option('--unjudged', 'only works without a final grade')
    .addOption(new Option('--judged', 'only works with a final grade, pooled or not').conflicts(['unjudged', 'depth']))
    .option('--dry-run', 'count requests and tokens, and send nothing')
    .option('--limit <n>', 'ask about at most n works, the best ranked first', positive)
    .option('--limit-tokens <n>', 'send nothing that would take the tokens past n', positive)
    .option('--concurrency <n>', `requests at once (default: ${DEFAULTS.concurrency})`, upTo(256))
    .option('--timeout <seconds>', `for one request (default: ${DEFAULTS.timeout})`, upTo(86_400))
    .option('--retry-unparsed', 'ask again where the answer was not a grade')
    .option('--replace', 'ask again where a label was made with another prompt, topic, text or model')
    .addOption(new Option('--keep-earlier', 'keep those labels, and label the rest').conflicts('replace'))
    .action(async (flags: Flags) => {
      const prompt = flags.prompt === undefined ? undefined : await readPrompt(flags.prompt, flags.encoding);
      const request = { ...flags, prompt, key: keyFrom(flags.keyEnv), parameters: flags.param };
      const report = await withCampaign(command, 'quick', (campaign) =>
        untilInterrupted((signal) => withProgress((progress) => label(campaign, { ...request, signal, progress }))),
      );
      warn(report.warnings);
      if (flags.json) printJson(report);
      else write(`${describe(report).join('\n')}\n`);
      for (const error of report.errors) note(`error: ${WORDING.message(error)}`);
      if (report.errors.length > 0) {
        note('Every answer so far is kept, and the same command goes on from here.');
        process.exitCode = 1;
      } else if (report.dryRun) note('Nothing was sent. Replies cost tokens too, and many with a reasoning model.');
      else next('agreement');
    });
}
