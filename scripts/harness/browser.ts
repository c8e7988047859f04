import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** It has no windows to set up, and so takes a third of the processor time that an installed browser does. */
async function packagedBrowser(): Promise<string> {
  // The package unpacks the system libraries that its browser needs only when it believes it runs on AWS Lambda.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  // Its own fonts have no Japanese.
  if (existsSync('/etc/fonts/fonts.conf')) process.env.FONTCONFIG_PATH ??= '/etc/fonts';
  return (await import('@sparticuz/chromium')).default.executablePath();
}

/** CHROMIUM names a browser's path. Otherwise it is the one in @sparticuz/chromium where that runs, or an installed one. */
export async function browserPath(): Promise<string> {
  const { CHROMIUM, PATH = '' } = process.env;
  if (CHROMIUM) return CHROMIUM;
  if (process.platform === 'linux' && process.arch === 'x64') return packagedBrowser();
  const installed = [
    ...NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))),
    ...USUAL_PLACES,
  ].find((candidate) => existsSync(candidate));
  if (!installed) throw new Error('No Chromium or Chrome was found. Install one, or give its path in CHROMIUM.');
  return installed;
}

const BROWSER_FLAGS = ['--disable-gpu', '--disable-quic'];

export const launchBrowser = async (): Promise<Browser> =>
  chromium.launch({ executablePath: await browserPath(), args: BROWSER_FLAGS });
