import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fail, inPackage, runNode } from './run.js'

const COMMANDS = ['chromium', 'google-chrome', 'google-chrome-stable', 'chromium-browser']

/** The installed Chrome or Chromium, else the one that Playwright has downloaded. */
export async function findBrowser() {
  const { KUPOL_BROWSER, PATH = '', PROGRAMFILES, LOCALAPPDATA } = process.env
  if (KUPOL_BROWSER) return KUPOL_BROWSER
  const { chromium } = await import('@playwright/test')
  const windowsFolders = [PROGRAMFILES, process.env['PROGRAMFILES(X86)'], LOCALAPPDATA]
  return [
    ...COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...windowsFolders.filter(Boolean).map((at) => join(at, 'Google/Chrome/Application/chrome.exe')),
    chromium.executablePath(),
  ].find((path) => existsSync(path))
}

export async function ensureBrowser() {
  for (const install of [installWithApt, installWithPlaywright]) {
    if (await findBrowser()) return
    install()
  }
  if (await findBrowser()) return
  fail('Chromium could not be installed. Install Chrome, or set KUPOL_BROWSER to its path.')
}

/** In a Debian container this also brings the libraries that a downloaded browser would lack. */
function installWithApt() {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return
  // Ubuntu's package is only a pointer to a snap.
  if (existsSync('/etc/lsb-release')) return
  console.log('Installing Chromium with apt…')
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } }
  spawnSync('apt-get', ['update', '-qq'], options)
  spawnSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', 'chromium'], options)
}

function installWithPlaywright() {
  console.log('Downloading Chromium with Playwright…')
  runNode(inPackage('node_modules/@playwright/test/cli.js'), ['install', '--no-shell', 'chromium'])
}
