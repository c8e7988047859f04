import type { Campaign } from './campaign.ts';

/** Those of the events that were flagged as unsure. */
export const unsureAmong = (campaign: Campaign, seqs: readonly number[]): number[] =>
  seqs.length === 0
    ? []
    : campaign.column(
        'SELECT seq FROM json_each(?) CROSS JOIN judgment ON seq = value WHERE unsure',
        JSON.stringify(seqs),
      );

/** For each topic, a text that changes with its seats, its depth, and with what has been opened, finished or shown. */
export const topicMarks = (campaign: Campaign): Map<string, string> =>
  new Map(
    JSON.parse(
      campaign.value<string>(
        `SELECT json_group_array(json_array(topic, marks)) FROM (
           SELECT topic, group_concat(mark) AS marks FROM (
             SELECT topic, seat || person || predecessors AS mark FROM assignment
             UNION ALL SELECT topic, 'opened ' || person FROM opening
             UNION ALL SELECT topic, 'finished ' || person || ' ' || seq FROM finish
             UNION ALL SELECT topic, 'deepened ' || count(*) FROM deepening GROUP BY topic
             UNION ALL SELECT topic, 'shown ' || count(*) FROM sighting GROUP BY topic
           ) GROUP BY topic
         )`,
      )!,
    ),
  );
