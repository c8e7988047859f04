/**
 * What can go wrong, as data: a code, its values, and what would mend it. Nothing here names a flag or a control; the
 * command line and the browser each put the remedies in their own words.
 */

/** Something to do elsewhere first. */
export type Step =
  | 'import'
  | 'add-baselines'
  | 'build-pool'
  | 'see-people'
  | 'see-runs'
  | 'see-progress'
  | 'see-history'
  | 'see-corpus'
  | 'see-my-topics'
  | 'judge';

/** A step, or an option of the same request: with the value to give it, or without, where only the user knows that. */
export type Remedy = { step: Step; topic?: string } | { option: string; value?: string | true };

export interface Problem {
  code: string;
  values: Record<string, string | number>;
  /** The file and line, where it has one. */
  place?: string;
  cause: string;
  /** What to do, as far as the remedies do not say it. */
  advice?: string;
  remedies: Remedy[];
}

/** What is told to a user: a problem, plain words where nothing would mend it, or several of these. */
export type Message = string | Problem | readonly Message[];

/** Plain words have the code `other`. */
export function problemsOf(message: Message): Problem[] {
  if (typeof message === 'string') return [{ code: 'other', values: {}, cause: message, remedies: [] }];
  return 'code' in message ? [message] : message.flatMap(problemsOf);
}

export const placed = (place: string, message: Message): Problem[] =>
  problemsOf(message).map((problem) => ({ ...problem, place }));

const plainWords = ({ cause, advice }: Problem) => (advice ? `${cause} ${advice}` : cause);

/** A line for each problem, in `words` where those have something to say. */
export const inWords = (message: Message, words?: (problem: Problem) => string | undefined): string =>
  problemsOf(message)
    .map((problem) => `${problem.place ? `${problem.place}: ` : ''}${words?.(problem) ?? plainWords(problem)}`)
    .join('\n');
