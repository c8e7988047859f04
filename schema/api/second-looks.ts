import { type Static, Type } from '@sinclair/typebox';
import { Count, Flag, Id, Input, List, Messages, Nullable, Optional, Text } from './basics.ts';

export const SecondLookRequest = Input({
  model: Id,
  topics: Optional(List(Id, { minItems: 1 })),
  size: Optional(Type.Integer({ minimum: 2, maximum: 10_000, description: "Works in each topic's list." })),
  dryRun: Optional(Flag),
});
export type SecondLookRequest = Static<typeof SecondLookRequest>;

export const SecondLooks = Type.Object({
  lists: List(
    Type.Object({
      topic: Text,
      round: Count,
      model: Text,
      assessor: Nullable(Text),
      works: List(
        Type.Object({
          work: Text,
          picked: Type.Boolean({ description: "For the model's difference, and not at random." }),
          waiting: Flag,
          before: Nullable(Text),
          after: Nullable(Type.String({ description: 'Null until it is graded again.' })),
        }),
      ),
    }),
  ),
  warnings: Messages,
});
export type SecondLooks = Static<typeof SecondLooks>;
