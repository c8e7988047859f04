import { groupBy } from './collections.ts';

const isNumber = (id: string) => /^\d+$/.test(id);
const finalNumber = (id: string) =>
  id.length > 64 ? undefined : (/^0*(\d+)\.0$/.exec(id) ?? /^(?:.*\D)?0*(\d+)$/.exec(id))?.[1];
const withoutZeros = (id: string) => id.toLowerCase().replace(/(?<!\d)0+(?=\d)/g, '');

/**
 * Pairs each unknown topic ID with the known one that it seems to respell: `101` and `0101` or `101.0`, `1` and `qtest.1`.
 * `AR26` and `EN26` do not pair, and nor does an ID whose look-alike is among the incoming ones too. `formerIds` leads from
 * those that topics had before they were renamed.
 */
export function respellings(
  incoming: Iterable<string>,
  known: Iterable<string>,
  formerIds?: ReadonlyMap<string, string>,
): Map<string, string> {
  const incomingIds = new Set(incoming);
  const knownIds = new Set(known);
  const unclaimed = groupBy(
    [...knownIds].filter((id) => !incomingIds.has(id)),
    finalNumber,
  );
  const pairs = new Map<string, string>();
  for (const id of incomingIds) {
    if (knownIds.has(id)) continue;
    const [number, present] = [finalNumber(id), formerIds?.get(id)];
    if (present !== undefined && knownIds.has(present) && !incomingIds.has(present)) pairs.set(id, present);
    if (pairs.has(id) || number === undefined) continue;
    const others = unclaimed.get(number) ?? [];
    const match =
      others.find((other) => withoutZeros(other) === withoutZeros(id)) ??
      others.find((other) => isNumber(id) || isNumber(other));
    if (match !== undefined) pairs.set(id, match);
  }
  return pairs;
}

/** Wider, for when the user has asked: `qtest.1` pairs with `clef2015.test.1` if no other ID on either side ends in 1. */
export function sameNumbered(incoming: Iterable<string>, known: Iterable<string>): Map<string, string> {
  const [ours, theirs] = [groupBy(new Set(known), finalNumber), groupBy(new Set(incoming), finalNumber)];
  return new Map(
    [...theirs].flatMap(([number, [id, ...twins]]) => {
      const [match, ...rivals] = (number !== undefined && ours.get(number)) || [];
      return match !== undefined && match !== id && twins.length + rivals.length === 0 ? [[id!, match]] : [];
    }),
  );
}
