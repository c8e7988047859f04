import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** CHROMIUM names a browser's path, or is "package" for the one that ships in @sparticuz/chromium (Linux only). */
async function browserPath(): Promise<string> {
  const { CHROMIUM, PATH = '' } = process.env;
  const installed = [
    ...NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))),
    ...USUAL_PLACES,
  ];
  const path = CHROMIUM ?? installed.find((candidate) => existsSync(candidate)) ?? 'package';
  if (path !== 'package') return path;
  // The package unpacks the system libraries that its browser needs only when it believes it runs on AWS Lambda.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  return (await import('@sparticuz/chromium')).default.executablePath();
}

const BROWSER_FLAGS = ['--disable-gpu', '--disable-quic'];

export const launchBrowser = async (): Promise<Browser> =>
  chromium.launch({ executablePath: await browserPath(), args: BROWSER_FLAGS });
