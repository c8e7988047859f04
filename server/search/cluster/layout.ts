/** Which of an index's fields plays which part, checked against its mapping. */
import type { CorpusFields } from '../../../schema/api/corpus.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { type Cluster, ClusterFault, type Request } from './cluster.ts';

export interface Layout extends CorpusFields {
  /** Where IDs and languages are indexed whole, which may be a subfield. */
  exactId: string;
  exactLanguage: string | null;
  /** Of an ID field of integers. Asking it for anything that does not fit is an error. */
  idBits?: number;
  /** The fields in which words are looked for. */
  searched: string[];
  /** Pushed by poolbench, and so searched by the terms of its own tokeniser. */
  isPushed: boolean;
}

export interface FieldChoices {
  idField?: string;
  titleField?: string;
  textField?: string[];
  languageField?: string;
}

interface Field {
  type?: string;
  index?: boolean;
  properties?: Record<string, Field>;
  fields?: Record<string, Field>;
}

export interface Mapping extends Pick<Field, 'properties'> {
  /** `unfinished` has the files that a push has begun and not ended. */
  _meta?: { poolbench?: { terms: number; unfinished: string[] } };
}

/** Raised with any change to the tokeniser, which makes the terms of an earlier push useless. */
export const TERMS_VERSION = 1;

export const PUSHED: Layout = {
  id: '_id',
  exactId: '_id',
  title: 'title',
  text: ['text'],
  language: 'lang',
  exactLanguage: 'lang',
  isPushed: true,
  searched: ['terms'],
};

/** By the name of each index, of which an alias may have several. Empty if there is none. */
export async function mappingsOf(cluster: Cluster, index: string, request?: Request): Promise<Map<string, Mapping>> {
  try {
    const reply = await cluster.request<Record<string, { mappings?: Mapping }>>('GET', [index, '_mapping'], request);
    if (Object.values(reply).some((entry) => !entry?.mappings))
      throw new Refusal('That address does not answer as OpenSearch does.');
    return new Map(Object.entries(reply).map(([name, { mappings }]) => [name, mappings!]));
  } catch (error) {
    if (error instanceof ClusterFault && error.type === 'index_not_found_exception') return new Map();
    throw error;
  }
}

export function isPushed(index: string, { _meta }: Mapping): boolean {
  if (_meta?.poolbench && _meta.poolbench.terms !== TERMS_VERSION)
    throw new Refusal(`The index ${index} was pushed by a poolbench that cuts words otherwise. Push to a new one.`);
  return _meta?.poolbench !== undefined;
}

export const unfinishedFiles = ({ _meta }: Mapping): string[] => _meta?.poolbench?.unfinished ?? [];

export const unfinishedPush = (mappings: ReadonlyMap<string, Mapping>): Message[] =>
  [...mappings].flatMap(([index, mapping]) => {
    const files = listSome(unfinishedFiles(mapping), 3);
    return files ? [problem('push-unfinished', { index, files })] : [];
  });

const leavesOf = ({ properties = {} }: Field, prefix = ''): [string, Field][] =>
  Object.entries(properties).flatMap(([name, field]) =>
    field.properties && field.type !== 'nested' ? leavesOf(field, `${prefix}${name}.`) : [[prefix + name, field]],
  );

const USUAL_NAMES = {
  title: ['title', 'headline'],
  text: ['text', 'contents', 'content', 'body', 'segment', 'passage', 'abstract'],
  language: ['lang', 'language'],
};

const NONE = 'none';
const WHOLE = /^(keyword|constant_keyword|long|integer)$/;
const INTEGER_BITS: Record<string, number> = { integer: 32, long: 64 };

const isProse = ({ type, index }: Field): boolean => /^(match_only_)?text$/.test(type ?? '') && index !== false;

function layoutOfOne(index: string, mapping: Mapping, choices: FieldChoices): Layout {
  if (isPushed(index, mapping)) {
    const { idField = 'id', titleField = 'title', textField = ['text'], languageField = 'lang' } = choices;
    if (/^_?id title text lang$/.test(`${idField} ${titleField} ${textField} ${languageField}`)) return PUSHED;
    throw new Refusal(`The index ${index} was pushed by poolbench, which knows its fields. Name none.`, 'usage');
  }
  const fields = new Map(leavesOf(mapping));
  const absent = (role: string, field = '') =>
    new Refusal(problem('no-such-field', { role, field, index, choices: listSome(fields.keys(), 30) || NONE }));
  const unfit = (role: string, field: string, need: string) => {
    const { type, index: isIndexed = true } = fields.get(field)!;
    return new Refusal(
      problem('unfit-field', { role, field, fault: `it is ${isIndexed ? `of type ${type}` : 'not indexed'}, ${need}` }),
    );
  };
  const choose = (role: keyof typeof USUAL_NAMES, named: string | undefined) => {
    if (named === NONE) return null;
    if (named !== undefined && !fields.has(named)) throw absent(role, named);
    return named ?? USUAL_NAMES[role].find((name) => fields.has(name)) ?? null;
  };
  const exact = (role: string, name: string) => {
    const field = fields.get(name);
    if (!field) throw absent(role, name);
    const forms = [['', field] as const, ...Object.entries(field.fields ?? {})];
    const [suffix] = forms.find(([, form]) => WHOLE.test(form.type ?? '') && form.index !== false) ?? [];
    if (suffix === undefined) throw unfit(role, name, 'and must be a keyword, or have a subfield that is');
    return suffix ? `${name}.${suffix}` : name;
  };
  const text = (choices.textField ?? [undefined]).map((named) => {
    const name = choose('text', named);
    if (!name) throw absent('text');
    if (!isProse(fields.get(name)!)) throw unfit('text', name, 'and so cannot be searched for words');
    return name;
  });
  const title = choose('title', choices.titleField);
  if (title && !/text$|keyword$/.test(fields.get(title)!.type ?? '')) throw unfit('title', title, 'and holds no words');
  const { idField: id = '_id' } = choices;
  const language = choose('language', choices.languageField);
  return {
    id,
    exactId: id === '_id' ? id : exact('id', id),
    title,
    text,
    language,
    exactLanguage: language && exact('language', language),
    idBits: INTEGER_BITS[fields.get(id)?.type ?? ''],
    isPushed: false,
    searched: [...(title && isProse(fields.get(title)!) ? [title] : []), ...text],
  };
}

/** All the indices of an alias must agree. */
export function layoutOf(index: string, mappings: ReadonlyMap<string, Mapping>, choices: FieldChoices): Layout {
  const [first, ...others] = [...mappings].map(([name, mapping]) => ({
    name,
    layout: layoutOfOne(name, mapping, choices),
  }));
  if (!first) throw new Refusal(`The cluster has no index or alias ${index}.`);
  const other = others.find(({ layout }) => JSON.stringify(layout) !== JSON.stringify(first.layout));
  if (other) throw new Refusal(`The alias ${index} joins ${first.name} and ${other.name}, whose fields differ.`);
  return first.layout;
}
