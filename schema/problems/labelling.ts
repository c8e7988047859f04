import { plural } from '../view/number.ts';
import { mendedBy, option, REPLACE, step } from './description.ts';

export const LABELLING = {
  'no-topics-to-label': () => mendedBy('The prompt would have no words of any of these topics.', step('import')),
  'no-texts-to-label': () => mendedBy('None of these works has a text to send.', step('import')),
  'unlabelled-without-text': ({ count }: { count: number }) =>
    mendedBy(`${plural(count, 'work')} without text, and so not sent.`, step('import')),
  'labelled-otherwise': ({
    name,
    count,
    ways,
    topics,
  }: {
    name: string;
    count: number;
    ways: string;
    topics: string;
  }) =>
    mendedBy(
      `${name} has ${plural(count, 'label')} ${ways} (topic ${topics}). Nothing was sent.`,
      option('name'),
      REPLACE,
      option('keepEarlier', true),
    ),
  'key-refused': ({ host, why }: { host: string; why: string }) =>
    mendedBy(`${host} wants a valid key: ${why}.`, option('keyEnv')),
  'request-refused': ({ host, why }: { host: string; why: string }) =>
    mendedBy(`${host} refuses these requests: ${why}.`, option('endpoint'), option('model'), option('param')),
  'filled-estimate': ({ measure }: { measure: string }) => ({
    ...mendedBy(
      `${measure} estimates from people's sample, and so leaves no holes for a model to fill.`,
      option('measure'),
    ),
    advice: 'Fill them under a plain measure, such as AP or nDCG@10.',
  }),
  'holes-left': ({ share, runs }: { share: string; runs: string }) => ({
    cause: `The model has no label for holes in over ${share} of the top ten of ${runs}, and these count as not relevant.`,
    advice: "Have the model label those runs' works too.",
  }),
  'answers-unparsed': ({ count, first }: { count: number; first: string }) =>
    mendedBy(`${plural(count, 'answer')} gave no label (${first}).`, option('retryUnparsed', true)),
};
