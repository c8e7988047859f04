import { plural } from '../view/number.ts';
import { mendedBy, option, REPLACE, step } from './description.ts';

export const CORPUS = {
  'no-corpus': () => mendedBy('The campaign is not connected to an index.', step('see-corpus')),
  'host-not-named': ({ addresses }: { addresses: string }) => ({
    ...mendedBy(
      `The campaign was connected to ${addresses} elsewhere, and nothing is sent to a host that has not been named here.`,
      step('see-corpus'),
    ),
    advice: "If that host is yours, connect again on the server's command line.",
  }),
  'no-such-field': ({ role, field, index, choices }: Record<'role' | 'field' | 'index' | 'choices', string>) =>
    mendedBy(
      `The index ${index} has no ${role} field${field && ` "${field}"`}${field ? '' : ' of a usual name'}. Its fields: ${choices}.`,
      option(`${role}Field`),
    ),
  'push-unfinished': ({ index, files }: Record<'index' | 'files', string>) =>
    mendedBy(`A push of ${files} to ${index} has not finished, so the index may lack documents.`),
  'unfit-field': ({ role, field, fault }: Record<'role' | 'field' | 'fault', string>) =>
    mendedBy(`"${field}" cannot be the ${role} field: ${fault}.`, option(`${role}Field`)),
  'sample-not-found': ({ count, ids, field, theirs }: { count: number; ids: string; field: string; theirs: string }) =>
    mendedBy(
      `The index has none of ${plural(count, 'pooled ID')} (${ids}) in "${field}", where IDs look like ${theirs}.`,
      option('idField'),
    ),
  'texts-awaited': ({ count }: { count: number }) => ({
    ...mendedBy(`${plural(count, 'text')} not yet copied from the index.`, step('see-corpus')),
    advice: 'The server keeps trying while it runs.',
  }),
  'texts-missing': ({ count, ids }: { count: number; ids: string }) => ({
    ...mendedBy(`${plural(count, 'document')} missing from the index (${ids}).`, step('see-corpus')),
    advice: 'Assessors will see only their IDs.',
  }),
  'needs-local-index': ({ what }: { what: string }) => ({
    ...mendedBy(`${what} needs the local index, and the collection is on a cluster.`, step('import')),
    advice: 'Use plain BM25, or import the documents.',
  }),
  'pushed-differs': ({ count, ids }: { count: number; ids: string }) =>
    mendedBy(`The index already has another text or language for ${plural(count, 'document')} (${ids}).`, REPLACE),
  'pushed-twice': ({ count, ids }: { count: number; ids: string }) =>
    mendedBy(
      `These files have different texts under one ID, ${plural(count, 'time')} (${ids}).`,
      option('keepFirst', true),
    ),
};
