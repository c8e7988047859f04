/** Has a model label works. Each answer is committed as it arrives, and the campaign is free for others meanwhile. */
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural, thousands } from '../../../schema/view/number.ts';
import { topicsInOrder } from '../../../schema/view/reading-order.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { addAnswer } from '../../store/answers.ts';
import type { Campaign } from '../../store/campaign.ts';
import { readDocument } from '../../store/documents.ts';
import { allAccounts } from '../../store/people.ts';
import { presentTopicId } from '../../store/renaming.ts';
import { namedTurnIfFree } from '../../store/turn.ts';
import { ChatEndpoint, type Completion, type Failure } from '../../system/chat.ts';
import { copyMissingTexts } from '../corpus/copying.ts';
import { isConnected } from '../corpus/corpus.ts';
import { type JobListener, SILENT, WAITING } from '../monitoring/job-progress.ts';
import { withSnapshot } from '../state/snapshot.ts';
import { Asking } from './asking.ts';
import { documentsInScope, Plan, type Question, type Scope } from './plan.ts';
import { checkPrompt, DEFAULT_PROMPT, digestOf, gradeIn, promptFor } from './prompt.ts';
import { publishLabels } from './publishing.ts';

export const DEFAULTS = { maxChars: 12_000, concurrency: 4, timeout: 300 };

/** A prompt whose first answers all fail to parse would only go on costing money. */
const MOST_UNPARSED_AT_FIRST = 20;

export interface LabelRequest extends Partial<Scope>, Partial<typeof DEFAULTS> {
  endpoint: string;
  model: string;
  key?: string;
  prompt?: string;
  /** Further fields of each request; null leaves one out. */
  parameters?: Record<string, unknown>;
  limit?: number;
  limitTokens?: number;
  dryRun?: boolean;
  /** Ends the asking, and makes labels of what has come. */
  signal?: AbortSignal;
  progress?: JobListener;
}

export type Labelled = Labelling['report'];

function parametersOf({ parameters = {} }: LabelRequest): Record<string, unknown> {
  // Parameters are stored, so none may be a key.
  const fixed = Object.keys(parameters).find((name) => /^(model|messages|stream|n|api_?key)$/i.test(name));
  if (fixed) throw new Refusal(`The parameter ${fixed} cannot be set.`, 'usage');
  return Object.fromEntries(Object.entries({ temperature: 0, ...parameters }).filter(([, value]) => value !== null));
}

function checkPlan({ counts, earlier }: Plan, { name, replace, keepEarlier }: Scope): Message[] {
  const { works, withoutText, withoutTopic } = counts;
  if (works > 0 && withoutTopic === works) throw new Refusal(problem('no-topics-to-label'));
  if (works > 0 && withoutText + withoutTopic === works) throw new Refusal(problem('no-texts-to-label'));
  const ways = [...earlier.ways].join(', or ');
  const topics = listSome(topicsInOrder([...earlier.topics]), 5);
  if (earlier.count > 0 && !replace && !keepEarlier)
    throw new Refusal(problem('labelled-otherwise', { name, count: earlier.count, ways, topics }));
  return [
    earlier.count > 0 && !replace && `${name} keeps ${plural(earlier.count, 'label')} ${ways}.`,
    withoutText > 0 && problem('unlabelled-without-text', { count: withoutText }),
    withoutTopic > 0 && `${plural(withoutTopic, 'work')} not sent, since the prompt would have no words of the topic.`,
  ].filter((warning) => warning !== false);
}

class Labelling {
  readonly report;
  /** The answers to make labels of. */
  private readonly answers: number[];
  private readonly asking: Asking;
  /** By the endpoint's count where it has given one, and otherwise by estimate. */
  private spent = 0;
  private firstFault: { unparsed?: string; failed?: string } = {};

  constructor(
    private readonly campaign: Campaign,
    private readonly request: LabelRequest & Scope,
    private readonly plan: Plan,
    endpoint: ChatEndpoint,
    earlier: readonly Message[],
  ) {
    const warnings = [...earlier, ...checkPlan(plan, request)];
    if (endpoint.sendsKeyInClear) warnings.push(`The key goes to ${endpoint.host} unencrypted.`);
    this.answers = plan.recovered.map(({ id }) => id);
    this.asking = new Asking(endpoint, (why, ms) => this.say(`Waiting ${Math.ceil(ms / 1000)} s after ${why}`));
    this.report = {
      name: request.name,
      model: request.model,
      dryRun: request.dryRun ?? false,
      ...plan.counts,
      recovered: plan.recovered.length,
      requests: 0,
      estimatedTokens: 0,
      cut: 0,
      labelled: 0,
      unparsed: 0,
      failed: 0,
      left: plan.questions.length,
      promptTokens: 0,
      replyTokens: 0,
      warnings,
      errors: [] as Message[],
    };
  }

  private say(message: string): void {
    const { questions } = this.plan;
    const total = Math.min(questions.length, this.request.limit ?? Infinity);
    this.request.progress?.(message, this.report.requests / total);
  }

  /** The next question, unless a limit forbids it. */
  private take(index: number): Question | undefined {
    const { limit = Infinity, limitTokens = Infinity } = this.request;
    const question = this.plan.questions[index];
    if (!question || index >= limit || this.spent + question.tokens > limitTokens) return undefined;
    this.spent += question.tokens;
    return question;
  }

  private countRequest({ tokens, cut }: Question): void {
    const { report } = this;
    report.requests++;
    report.left--;
    report.estimatedTokens += tokens;
    report.cut += Number(cut);
  }

  private read(outcome: Completion | Failure) {
    if (outcome.kind !== 'answered')
      return { reply: null, code: null, fault: outcome.why, promptTokens: null, replyTokens: null };
    const { text, cutOff, promptTokens, replyTokens } = outcome;
    const grade = cutOff ? undefined : gradeIn(text, this.plan.scale);
    const fault = grade ? null : cutOff ? 'cut off before its end' : 'not a grade';
    return { reply: text, code: grade?.code ?? null, fault, promptTokens, replyTokens };
  }

  private async put(question: Question): Promise<void> {
    const { campaign, report, plan, asking } = this;
    const { briefing, document } = question;
    // Its import may have been undone since the plan was made.
    const present = readDocument(campaign, document);
    if (!present) return;
    const { text, cut } = promptFor(briefing, present);
    const { model, parameters } = briefing;
    const outcome = await asking.ask({ ...parameters, model, messages: [{ role: 'user', content: text }] });
    if (!outcome) return;
    const answer = { ...this.read(outcome), labeller: report.name, document, cut, question: digestOf(model, text) };
    const id = await campaign.writeSoon(() =>
      addAnswer(campaign, briefing, { ...answer, topic: presentTopicId(campaign, question.topic, plan.edition) }),
    );
    const { reply, code, fault, promptTokens, replyTokens } = answer;
    const where = `topic ${question.topic}, ${document}`;
    this.countRequest(question);
    this.spent += (promptTokens ?? question.tokens) + (replyTokens ?? 0) - question.tokens;
    report.promptTokens += promptTokens ?? 0;
    report.replyTokens += replyTokens ?? 0;
    report[reply === null ? 'failed' : code === null ? 'unparsed' : 'labelled']++;
    if (reply === null) this.firstFault.failed ??= `${where}: ${fault}`;
    else this.answers.push(id);
    if (reply !== null && code === null)
      this.firstFault.unparsed ??= `${where}: ${JSON.stringify(reply.slice(0, 80))} is ${fault}`;
    if (report.labelled === 0 && report.unparsed >= MOST_UNPARSED_AT_FIRST)
      asking.stop(`None of the first ${MOST_UNPARSED_AT_FIRST} answers is a grade. Try another prompt or model.`);
    this.say(`${thousands(report.labelled)} labelled`);
  }

  rehearse(): Labelled {
    for (let question = this.take(0); question; question = this.take(this.report.requests)) this.countRequest(question);
    return this.report;
  }

  async carryOut(): Promise<Labelled> {
    const { campaign, report, asking, firstFault } = this;
    const { concurrency = DEFAULTS.concurrency, signal, progress = SILENT } = this.request;
    signal?.addEventListener('abort', () => asking.stop('Interrupted.'));
    let taken = 0;
    await asking.each(concurrency, () => {
      const question = this.take(taken);
      if (question) taken++;
      return question && this.put(question);
    });
    const renamed = allAccounts(campaign).find(({ id }) => id === this.plan.model)?.name;
    await publishLabels(campaign, renamed ?? report.name, this.answers, () => progress(WAITING, null));
    if (firstFault.unparsed)
      report.warnings.push(problem('answers-unparsed', { count: report.unparsed, first: firstFault.unparsed }));
    if (firstFault.failed) report.errors.push(`${plural(report.failed, 'request')} failed (${firstFault.failed}).`);
    if (asking.stopped) report.errors.push(asking.stopped);
    return report;
  }
}

/** Of a collection on a cluster, the campaign holds only the pool's texts, and the runs' top may have others. */
async function copyTexts(campaign: Campaign, request: LabelRequest & Scope): Promise<Message[]> {
  if (!isConnected(campaign) || campaign.isReadOnly) return [];
  const also = withSnapshot(campaign, (snapshot) => documentsInScope(snapshot, request));
  const { trouble } = await copyMissingTexts(campaign, { also, isIncidental: true, progress: request.progress });
  return trouble ? [trouble] : [];
}

export async function label(campaign: Campaign, given: LabelRequest): Promise<Labelled> {
  const request = { ...given, name: given.name ?? given.model };
  const { name, model, prompt = DEFAULT_PROMPT, maxChars = DEFAULTS.maxChars } = request;
  const endpoint = new ChatEndpoint(request.endpoint, request.key ?? '', request.timeout ?? DEFAULTS.timeout);
  checkPrompt(prompt);
  const method = { model, host: endpoint.host, parameters: parametersOf(request), maxChars, prompt };
  const warnings = await copyTexts(campaign, request);
  const prepare = () =>
    withSnapshot(
      campaign,
      (snapshot) => new Labelling(campaign, request, new Plan(snapshot, request, method), endpoint, warnings),
    );
  if (request.dryRun) return prepare().rehearse();
  const turn = namedTurnIfFree(campaign, `label ${name.toLowerCase()}`);
  if (!turn)
    throw new Refusal(`Another command is labelling as ${name}, and both would pay for the same works.`, 'busy');
  try {
    return await prepare().carryOut();
  } finally {
    turn.close();
  }
}
