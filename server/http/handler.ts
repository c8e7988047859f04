/** The ways to answer a route. Its contract is in schema/api/routes.ts, and its handler in routes/. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { InputOf, ReplyOf, RouteName } from '../../schema/api/routes.ts';
import type { JobListener } from '../campaign/monitoring/job-progress.ts';
import type { User } from '../campaign/people/accounts.ts';
import type { Campaign } from '../campaign/setup/lifecycle.ts';
import type { Wording } from '../present/wording.ts';
import type { Jobs } from './jobs.ts';
import type { Uploads } from './uploads.ts';

/** Worker threads, apart so that an assessor's next topic never waits for an overview or a study, nor a study for an import. */
export type LaneName = 'judging' | 'overview' | 'organizing' | 'analysis' | 'writing' | 'cluster';

/** What every request shares. */
export interface Services {
  campaign: Campaign;
  wording: Wording;
  cookieName: string;
  /** Where people reach the server through a proxy. */
  url: string | undefined;
  uploads: Uploads;
  jobs: Jobs;
  linkHolder(request: FastifyRequest, token: string): Promise<User>;
}

export interface Exchange extends Services {
  /** Set on every route that is not public. */
  user: User;
  request: FastifyRequest;
  reply: FastifyReply;
}

/** What work in a lane has to hand. The campaign is that thread's own connection. */
export interface Bench extends Pick<Exchange, 'campaign' | 'wording' | 'user'> {
  progress: JobListener;
}

/** Ways to have the handler's `work` done in a lane. */
export interface Delegate<Task, Result> {
  run(lane: LaneName, task: Task, progress?: JobListener): Promise<Result>;
  /** The result is the reply, and is serialised there too, so that a large one cannot hold up the thread that saves. */
  reply(lane: LaneName, task: Task): Promise<Uint8Array>;
}

type Answer<Reply> = Reply | Uint8Array | Promise<Reply | Uint8Array>;

export interface Handler<Input, Reply, Task = never, Result = unknown> {
  answer(input: Input, exchange: Exchange, delegate: Delegate<Task, Result>): Answer<Reply>;
  work?(task: Task, bench: Bench): Result | Promise<Result>;
  bodyLimit?: number;
  /** The body arrives as bytes, for the lane to parse and check. */
  unparsed?: true;
}

export type Handlers = { [Name in RouteName]?: Handler<InputOf<Name>, ReplyOf<Name>> };

/** On the thread that saves grades, so only for what takes a few milliseconds. */
export const atOnce = <Input, Reply>(
  answer: (input: Input, exchange: Exchange) => NoInfer<Reply> | Promise<NoInfer<Reply>>,
): Handler<Input, Reply> => ({ answer });

/** Likewise, in a transaction that waits its turn without blocking. */
export const writing = <Input, Reply>(
  write: (input: Input, exchange: Exchange) => NoInfer<Reply>,
): Handler<Input, Reply> => ({
  answer: (input, exchange) => exchange.campaign.writeSoon(() => write(input, exchange)),
});

export const inLane = <Input, Reply>(
  lane: LaneName,
  work: (input: Input, bench: Bench) => NoInfer<Reply> | Promise<NoInfer<Reply>>,
): Handler<Input, Reply> =>
  inTwoSteps<Input, Reply, Input, Reply>(work, (input, _, delegate) => delegate.reply(lane, input));

/** For a route that needs the main thread first, to find an upload or start a job, and then a lane. */
export const inTwoSteps = <Input, Reply, Task, Result>(
  work: (task: Task, bench: Bench) => Result | Promise<Result>,
  answer: (input: Input, exchange: Exchange, delegate: Delegate<Task, Result>) => Answer<NoInfer<Reply>>,
): Handler<Input, Reply> => ({ work, answer }) as Handler<Input, Reply>;

export const unparsed = <Input, Reply>(handler: Handler<Input, Reply>): Handler<Input, Reply> => ({
  ...handler,
  unparsed: true,
});
