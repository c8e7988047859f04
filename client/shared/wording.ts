/** The server words its advice for the command line. In the browser, each flag or command has a control or a screen. */
const CONTROLS: Record<string, string> = {
  assessor: '“Assessor”',
  encoding: '“Encoding”',
  'grade-map': '“Grade map”',
  'keep-best-duplicate': '“Keep best duplicate”',
  lang: '“Language”',
  meta: 'the import',
  model: '“The assessor is a model”',
  partial: '“Partial”',
  'pooled-only': '“Pooled only”',
  replace: '“Replace what differs”',
  'topic-ids keep': '“Keep apart”',
  'topic-ids match': '“Match them”',
};

const SCREENS: Record<string, string> = {
  baseline: 'Runs',
  import: 'Import',
  pool: 'Pool',
  run: 'Runs',
  user: 'People',
};

const ADVICE = new RegExp(
  `(Run )?"poolbench (${Object.keys(SCREENS).join('|')})\\b[^"]*"|(?<=^| )--(${Object.keys(CONTROLS).join('|')})(?![\\w-])`,
  'gm',
);

export const inBrowserWords = (message: string): string =>
  message
    .replace(/^(?:body|querystring)\/(\S+) must/, '“$1” must')
    .replace(ADVICE, (_, run?: string, command?: string, flag?: string) =>
      command ? `${run ? 'Use ' : ''}the organizer's ${SCREENS[command]} screen` : CONTROLS[flag!]!,
    );
