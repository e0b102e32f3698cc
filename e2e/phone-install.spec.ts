import { sharp } from '@/lib/city/raster/sharp'
import { expect } from './support/fixtures'
import { expectUsable, HARBOUR, SMALL_PHONE, test } from './support/phone-fixtures'
import { choose, heading, join, laterScripts } from './support/phone-steps'

test('joining and voting over plain http loads at most 170 KB of scripts', async ({
  kupol,
  code,
  presenter,
  phone,
}) => {
  // What a phone fetches in the background is held back, to show that voting needs none of it.
  const isLater = await laterScripts(kupol)
  await phone.route(isLater, () => {})
  const scripts = []
  phone.context().on('request', (request) => {
    if (isLater(new URL(request.url()))) return
    if (request.resourceType() === 'script' || request.url().includes('.js')) scripts.push(request)
  })
  await join(phone, kupol.url, code)
  await presenter.command('ask', { question: HARBOUR })
  await choose(phone, 'A park')

  let total = 0
  for (const request of scripts) {
    const { responseBodySize, responseHeadersSize } = await request.sizes()
    total += responseBodySize + responseHeadersSize
    expect(await (await request.response()).text()).not.toContain('WebGLRenderer')
  }
  // Browsers offer no service worker here, but it is counted as if they did.
  total += (await (await fetch(`${kupol.loopback}/sw.js`)).arrayBuffer()).byteLength
  console.log(`A phone loads ${total} bytes of scripts`)
  expect(scripts.length).toBeGreaterThan(0)
  expect(total).toBeLessThanOrEqual(170_000)
})

test('in a secure context the app installs, stays awake and has an offline page', async ({
  kupol,
  code,
  newDevice,
}) => {
  const phone = await newDevice({ ...SMALL_PHONE, locale: 'sv-SE' })
  // A headless browser has no screen to keep on.
  await phone.addInitScript(() => {
    window.locks = []
    navigator.wakeLock.request = async () => {
      window.locks.push({ released: false, release() {} })
      return window.locks.at(-1)
    }
  })
  await join(phone, kupol.loopback, code)

  await test.step('the wake lock is taken again on coming back', async () => {
    await phone.waitForFunction(() => window.locks.length === 1)
    await phone.evaluate(() => {
      window.locks[0].released = true
      document.dispatchEvent(new Event('visibilitychange'))
    })
    await phone.waitForFunction(() => window.locks.length === 2)
  })

  await test.step('the offline page stands in, and leads back by itself', async () => {
    await phone.evaluate(() => navigator.serviceWorker.ready)
    await phone.reload()
    await expect(heading(phone)).toHaveText('Välkommen, Ada')
    const cached = await phone.evaluate(async () => {
      const all = await Promise.all((await caches.keys()).map((name) => caches.open(name)))
      const requests = await Promise.all(all.map((cache) => cache.keys()))
      return requests.flat().map(({ url }) => new URL(url).pathname)
    })
    expect(cached).toEqual(['/offline.html'])

    await kupol.stop()
    await phone.reload()
    await expect(heading(phone)).toHaveText('Ingen anslutning')
    await expectUsable(phone)
    const desk = await phone.context().newPage()
    await expect(desk.goto(`${kupol.loopback}/presenter`)).rejects.toThrow('ERR_CONNECTION_REFUSED')
    await desk.close()
    await kupol.start()
    await expect(heading(phone)).toHaveText('Välkommen, Ada')
  })

  await test.step('the page is served in Swedish, with a manifest whose icons are there', async () => {
    const page = await fetch(kupol.loopback, { headers: { 'accept-language': 'sv-SE,en;q=0.8' } })
    expect(await page.text()).toMatch(/<html lang="sv".*Styr visningen/s)

    const session = await phone.context().newCDPSession(phone)
    const { errors, data } = await session.send('Page.getAppManifest')
    expect(errors).toEqual([])
    const apple = await phone.locator('link[rel=apple-touch-icon]').getAttribute('href')
    for (const { src, sizes } of [...JSON.parse(data).icons, { src: apple, sizes: '180x180' }]) {
      const bytes = await (await fetch(kupol.loopback + src)).arrayBuffer()
      const { width, height } = await sharp(bytes).metadata()
      expect(`${width}x${height}`).toBe(sizes)
    }
  })
})
