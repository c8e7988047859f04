import { type Static, Type } from '@sinclair/typebox';
import { Count, Keyed, Message, Messages, Nullable, OneOf, Text, Texts } from './basics.ts';

export const CorpusFields = Type.Object({ id: Text, title: Nullable(Text), text: Texts, language: Nullable(Text) });
export type CorpusFields = Static<typeof CorpusFields>;

/** Of the documents that are pooled, found or judged, and their counterparts. */
export const TextCounts = Type.Object({
  wanted: Count,
  held: Count,
  awaited: Type.Integer({ description: 'Not yet asked of the index.' }),
  missing: Type.Integer({ description: 'The index has no one text under these IDs.' }),
  missingIds: Texts,
});
export type TextCounts = Static<typeof TextCounts>;

export const CorpusStatus = Type.Object({
  connection: Nullable(
    Type.Object({
      addresses: Texts,
      index: Text,
      fields: CorpusFields,
      analysis: OneOf(['poolbench', 'own']),
      state: OneOf(['available', 'partial', 'unavailable']),
      trouble: Nullable(Message),
      documents: Type.Integer({ description: 'Now, if it is available; else when it was connected.' }),
      languages: Keyed(Count),
    }),
  ),
  imported: Count,
  texts: TextCounts,
  warnings: Messages,
});
export type CorpusStatus = Static<typeof CorpusStatus>;
