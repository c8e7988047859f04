/** Seeded inputs of realistic shape. */
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../../server/ir/collections.ts';
import { type Random, randomIndex, seededRandom } from '../../server/ir/statistics/random.ts';

/** From 0 to size − 1, with Zipf's long tail. */
const zipf = (random: Random, size: number) => Math.floor((size + 1) ** random()) - 1;

const COLLECTION = 1_500_000;
const RETRIEVABLE = 200_000;

export const topicId = (topic: number): string => String(topic + 1).padStart(3, '0');

/** Each topic has its own order of merit over the collection. */
const documentOf = (topic: number, merit: number) =>
  `NEWS-1999-${String((merit * 7919 + topic * 104_729) % COLLECTION).padStart(7, '0')}`;

export interface CampaignShape {
  runs: number;
  groups: number;
  topics: number;
  judgedPerTopic: number;
}

/** Writes runs/, runs.tsv and qrels.txt. Runs agree most near the top, as real ones do. */
export function generateCampaign(folder: string, { runs, groups, topics, judgedPerTopic }: CampaignShape): void {
  const random = seededRandom(4);
  const names = range(runs).map((run) => `run${String(run).padStart(3, '0')}`);
  mkdirSync(join(folder, 'runs'));
  for (const name of names) {
    const noise = 2 + 6 * random();
    const rankings = range(topics).map((topic) => {
      const merits = new Set<number>();
      while (merits.size < 1000) merits.add(zipf(random, RETRIEVABLE));
      return [...merits]
        .map((merit) => ({ merit, score: 20 - Math.log(merit + 20) + noise * random() }))
        .sort((a, b) => b.score - a.score)
        .map(
          ({ merit, score }, rank) =>
            `${topicId(topic)}\tQ0\t${documentOf(topic, merit)}\t${rank + 1}\t${score.toFixed(6)}\t${name}\n`,
        )
        .join('');
    });
    writeFileSync(join(folder, 'runs', name), rankings.join(''));
  }
  writeFileSync(
    join(folder, 'runs.tsv'),
    `run\tgroup\n${names.map((name, run) => `${name}\tgroup${run % groups}\n`).join('')}`,
  );
  const grade = (merit: number) => (random() < 40 / (60 + merit) ? 1 + randomIndex(random, 3) : 0);
  const qrels = range(topics).flatMap((topic) =>
    range(judgedPerTopic).map((merit) => `${topicId(topic)} 0 ${documentOf(topic, merit)} ${grade(merit)}\n`),
  );
  writeFileSync(join(folder, 'qrels.txt'), qrels.join(''));
}

const VOCABULARY = 100_000;

/** Made-up words in two scripts, by frequency rank. */
export function vocabularies(): Record<'en' | 'ja', string[]> {
  const random = seededRandom(5);
  const pick = (letters: string) => letters[randomIndex(random, letters.length)];
  const syllables = (count: number) =>
    range(count)
      .map(() => `${pick('bcdfghklmnprstvz')}${pick('aeiou')}`)
      .join('');
  const characters = (count: number, first: number, kinds: number) =>
    String.fromCharCode(...range(count).map(() => first + zipf(random, kinds)));
  const kanji = () => String.fromCharCode(...range(2).map(() => 0x4e00 + Math.floor(2500 * random() ** 2)));
  return {
    en: [
      'the',
      'of',
      'and',
      'in',
      'to',
      'a',
      'is',
      'for',
      'with',
      'that',
      ...range(VOCABULARY).map(() => `${syllables(2 + randomIndex(random, 2))}${pick('nrtlm')}`),
    ],
    ja: [
      ...'のをにはがとでたるし',
      ...range(VOCABULARY).map(() => (random() < 0.8 ? kanji() : characters(4, 0x30a2, 80))),
    ],
  };
}

/** Of the frequency that topic words have: each is in about 0.1% to 20% of a language's abstracts. */
export const topicalWord = (words: readonly string[], random: Random): string =>
  words[Math.floor(40 * 200 ** random())]!;

/** Writes documents.jsonl, half Japanese and half English at 110 words each, and 50 topics in both languages. */
export function generateAbstracts(folder: string, count: number): void {
  const random = seededRandom(6);
  const words = vocabularies();
  const prose = (lang: 'en' | 'ja', length: number) =>
    range(length)
      .map(() => words[lang][zipf(random, VOCABULARY)])
      .join(lang === 'en' ? ' ' : '');
  for (let first = 0; first < count; first += 5000) {
    const lines = range(Math.min(5000, count - first)).map((offset) => {
      const lang = offset % 2 === 0 ? 'ja' : 'en';
      const text = range(5)
        .map(() => prose(lang, 20))
        .join(lang === 'en' ? '. ' : '。');
      return `${JSON.stringify({ id: `abstract-${first + offset}`, lang, title: prose(lang, 10), text })}\n`;
    });
    appendFileSync(join(folder, 'documents.jsonl'), lines.join(''));
  }
  const topics = range(50).flatMap((topic) =>
    (['en', 'ja'] as const).map((lang) => ({
      id: topicId(topic),
      lang,
      title: range(4)
        .map(() => topicalWord(words[lang], random))
        .join(lang === 'en' ? ' ' : ''),
    })),
  );
  writeFileSync(join(folder, 'topics.jsonl'), topics.map((topic) => `${JSON.stringify(topic)}\n`).join(''));
}
