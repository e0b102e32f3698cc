import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { hasOpenssl, selfSignedCertificate } from './support/certificate'
import { expect, PHONE, test } from './support/fixtures'
import { CLIENT_TOKEN, HOST_TOKEN } from './support/kupol'

const COMMAND = fileURLToPath(new URL('../scripts/kupol.js', import.meta.url))
const OMNI_TOKEN = '123e4567-e89b-42d3-a456-426614174000'

const passwordIn = (output) => /^ +Password +(\S+)/m.exec(output)?.[1]
const button = (scope, name) => scope.getByRole('button', { name, exact: true })
const serviceCard = (page, name) => page.getByRole('article', { name, exact: true })
const kickOf = async (peer) => (await peer.take({ type: 'server_disconnect' })).message

async function signIn(page, password) {
  await page.getByLabel('Password').fill(password)
  await button(page, 'Sign in').click()
}

async function openAdmin(page, kupol, origin = kupol.url) {
  await page.goto(`${origin}/admin`)
  await signIn(page, passwordIn(kupol.stdout))
  await expect(serviceCard(page, 'show')).toBeVisible()
  return page
}

/** Copies with the page's button, and reads the clipboard back by pasting into a field. */
async function copyAndPaste(page, what) {
  const copy = button(page, `Copy ${what}`)
  await copy.click()
  await expect(copy).toBeFocused()
  await button(page, 'New service').click()
  const field = page.getByRole('dialog').getByLabel('Name')
  await field.press('ControlOrMeta+V')
  const pasted = await field.inputValue()
  await button(page, 'Cancel').click()
  return pasted
}

test('the password is printed once, and still opens the page after a restart', async ({
  kupol,
  newDevice,
}) => {
  const password = passwordIn(kupol.stdout)
  expect(kupol.stdout).toMatch(/Admin +http:.*\/admin\n +Password +\S{19}\n/)
  const page = await openAdmin(await newDevice(), kupol)

  await kupol.stop()
  await expect(page.getByText('The server does not answer')).toBeVisible()
  await page.getByRole('switch', { name: 'Show' }).click()
  await expect(serviceCard(page, 'show').getByRole('alert')).toContainText('does not answer')
  await expect(page.getByRole('switch', { name: 'Show' })).toBeChecked()

  await kupol.start()
  expect(kupol.stdout).toMatch(/kupol admin reset-password --data ".+"\nPress Ctrl\+C to stop.\n$/)
  await expect(page.getByText('Your login has ended')).toBeVisible()
  await signIn(page, password)
  await expect(serviceCard(page, 'show')).toBeVisible()
  expect(kupol.stdout + kupol.stderr).not.toContain(password)
})

test('--hide-secrets prints no password', async ({ idleKupol }) => {
  const { stdout } = await idleKupol.start('--hide-secrets')
  expect(stdout).not.toMatch(/(\w{4}-){3}\w{4}/)
  expect(stdout).toContain('kupol admin reset-password')
})

test('signing in lasts over a reload, and signing out ends it', async ({ kupol, newDevice }) => {
  const page = await newDevice(PHONE)
  const urls = []
  page.on('request', (request) => urls.push(request.url()))
  await page.goto(`${kupol.url}/admin`)
  await signIn(page, HOST_TOKEN)
  await expect(page.getByText('That is not the password.')).toBeVisible()
  await signIn(page, passwordIn(kupol.stdout))
  await expect(serviceCard(page, 'show')).toBeVisible()
  await page.reload()
  await expect(serviceCard(page, 'show')).toBeVisible()

  const signedOut = page.waitForResponse((response) => response.request().method() === 'DELETE')
  await button(page, 'Sign out').click()
  const { authorization } = (await signedOut).request().headers()
  const reuse = await fetch(`${kupol.loopback}/api/admin/overview`, { headers: { authorization } })
  expect(reuse.status).toBe(401)
  await page.reload()
  await expect(page.getByLabel('Password')).toBeVisible()
  expect(urls.filter((url) => !url.startsWith(kupol.url) || url.includes('for-tests'))).toEqual([])
})

test('a service is created, renamed, switched and removed', async ({ kupol, newDevice }) => {
  const page = await openAdmin(await newDevice(PHONE), kupol)
  const dialog = page.getByRole('dialog')

  await button(page, 'New service').click()
  await dialog.getByRole('switch', { name: 'Use existing tokens' }).click()
  await dialog.getByLabel('Host token').fill('two words')
  await button(dialog, 'Create service').click()
  await expect(dialog.getByRole('alert')).toHaveText([/needs a name/, /without spaces/])
  await dialog.getByLabel('Name').fill('Show')
  await dialog.getByLabel('Host token').fill(` ${OMNI_TOKEN} `)
  await button(dialog, 'Create service').click()
  await expect(dialog.getByRole('alert')).toHaveText(['A service named "show" already exists.'])
  await dialog.getByLabel('Name').fill('Foyer')
  await button(dialog, 'Create service').click()
  await expect(serviceCard(page, 'Foyer')).toBeVisible()

  const host = await kupol.join({ token: OMNI_TOKEN })
  const guest = await kupol.guest(host.code, 'Ada')
  await expect(page.getByText(host.code)).toBeVisible()

  const markup = '<img src=x onerror="throw 1"><b>Foyer</b>'
  await button(serviceCard(page, 'Foyer'), 'Rename').click()
  await dialog.getByLabel('Name').fill(markup)
  await page.keyboard.press('Enter')
  await expect(page.getByRole('heading', { name: markup })).toHaveCount(2)
  await expect(page.locator('img, b')).toHaveCount(0)
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390)

  const guests = serviceCard(page, markup).getByRole('switch', { name: 'Guests' })
  await guests.click()
  await expect(dialog).toContainText('This disconnects 1 guest.')
  await button(dialog, 'Turn guests off').click()
  expect(await kickOf(guest)).toBe('Service settings were changed')
  await expect(guests).not.toBeChecked()

  const idleShow = serviceCard(page, 'show').getByRole('switch', { name: 'Show' })
  await idleShow.click()
  await expect(idleShow).not.toBeChecked()

  await button(serviceCard(page, markup), 'Remove').click()
  await expect(dialog).toContainText('This disconnects the host.')
  await button(dialog, 'Remove service').click()
  expect(await kickOf(host)).toBe('Service was removed')
  await expect(page.getByRole('article')).toHaveCount(1)
  const listed = JSON.parse((await kupol.run('service', 'list', '--json')).stdout)
  expect(listed).toMatchObject([{ name: 'show', show: false }])
})

test('tokens and links are copied over plain http', async ({ kupol, newDevice }) => {
  const page = await openAdmin(await newDevice(), kupol)
  expect(await page.evaluate(() => 'clipboard' in navigator)).toBe(false)
  expect(await page.content()).not.toContain(HOST_TOKEN)

  expect(await copyAndPaste(page, 'host token')).toBe(HOST_TOKEN)
  expect(await copyAndPaste(page, 'client token')).toBe(CLIENT_TOKEN)
  expect(await copyAndPaste(page, 'dome link')).toBe(kupol.domeUrl())
  expect(await copyAndPaste(page, 'presenter link')).toBe(kupol.presenterUrl)
  expect(await copyAndPaste(page, 'relay address')).toBe(`ws://kupol.test:${kupol.port}/ws/`)

  await page.evaluate(() => (document.execCommand = () => false))
  await button(page, 'Copy dome link').click()
  await expect(page.getByRole('dialog')).toContainText(kupol.domeUrl())
})

test('it works over https', async ({ idleKupol: kupol, newDevice }) => {
  test.skip(!hasOpenssl, 'Needs openssl, to make a certificate')
  const { cert, key } = selfSignedCertificate(kupol.data)
  await kupol.start('--tls-cert', cert, '--tls-key', key)
  const page = await newDevice({ ignoreHTTPSErrors: true })
  await openAdmin(page, kupol, kupol.url.replace('http:', 'https:'))
  expect(await copyAndPaste(page, 'host token')).toBe(HOST_TOKEN)
})

test('sessions are listed live, and rotating disconnects those it names', async ({
  kupol,
  newDevice,
}) => {
  const page = await openAdmin(await newDevice(), kupol)
  const sessions = page.getByRole('region', { name: 'Live sessions' })
  const dialog = page.getByRole('dialog')
  await expect(sessions).toContainText('Nobody is connected')

  const host = await kupol.host()
  const client = await kupol.client()
  await kupol.guest(host.code, 'Ada')
  await kupol.guest(host.code, 'Bo')
  await expect(sessions.getByRole('definition')).toHaveText(['2', '1', /\d:\d\d/])
  await expect(sessions).toContainText(host.code)
  await expect(sessions).toContainText('Host connected')

  await button(page, 'Rotate client token').click()
  await expect(dialog).toContainText('This disconnects 1 client.')
  await button(dialog, 'Cancel').click()

  await button(page, 'Rotate host token').click()
  await expect(dialog).toContainText('This disconnects the host. Guests stay')
  await button(dialog, 'Rotate token').click()
  expect(await kickOf(host)).toBe('Token was rotated')
  await expect(sessions).toContainText('Waiting for host')

  await button(page, 'Reveal host token').click()
  const token = await serviceCard(page, 'show').getByRole('code').textContent()
  expect((await kupol.join({ token, resume: true })).code).toBe(host.code)
  await client.sync()
  expect(client.heard({ type: 'server_disconnect' })).toEqual([])
})

test('a reset from the command line signs the page out', async ({ kupol, newDevice }) => {
  const page = await openAdmin(await newDevice(), kupol)
  const { stdout } = await kupol.run('admin', 'reset-password')
  await expect(page.getByText('Your login has ended')).toBeVisible()
  await signIn(page, passwordIn(kupol.stdout))
  await expect(page.getByText('That is not the password.')).toBeVisible()
  await signIn(page, passwordIn(stdout))
  await expect(serviceCard(page, 'show')).toBeVisible()
})

test('a reset takes a password from standard input, however it was saved', async ({ kupol }) => {
  const line = [COMMAND, 'admin', 'reset-password', '--stdin', '--data', kupol.data]
  const reset = (input) =>
    new Promise((resolve) => {
      const done = (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr })
      execFile(process.execPath, line, { cwd: kupol.data }, done).stdin.end(input)
    })
  async function opens(password) {
    const headers = { 'content-type': 'application/json' }
    const request = { method: 'POST', headers, body: JSON.stringify({ password }) }
    return (await fetch(`${kupol.loopback}/api/admin/login`, request)).ok
  }

  for (const [password, input] of [
    ['Malmö by day', 'Malmö by day\n'],
    ['Malmö at dusk', '\ufeffMalmö at dusk\r\n'],
    ['Malmö by night', Buffer.from('\ufeffMalmö by night\r\n', 'utf16le')],
  ]) {
    expect((await reset(input)).stdout).not.toContain(password)
    expect(await opens(password)).toBe(true)
  }

  const refused = await reset('\n')
  expect(refused.code).toBe(1)
  expect(refused.stderr).toContain('at least 8 characters')
  expect(await opens('Malmö by night')).toBe(true)
})
