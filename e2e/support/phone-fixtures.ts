import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { expectAccessible } from './desk-fixtures'
import { expect, PHONE, test as base } from './fixtures'

export const HARBOUR = {
  id: 'harbour',
  kind: 'choice',
  prompt: { en: 'What should the harbour become?', sv: 'Vad ska hamnen bli?' },
  options: [
    { id: 'park', label: { en: 'A park', sv: 'En park' } },
    { id: 'homes', label: 'Homes' },
  ],
}

export const SMALL_PHONE = {
  ...PHONE,
  viewport: { width: 320, height: 568 },
  reducedMotion: 'reduce',
}

/** The screen passes axe, and is no wider than the phone. */
export async function expectUsable(phone) {
  await expectAccessible(phone)
  const width = await phone.evaluate(() => document.documentElement.scrollWidth)
  expect(width).toBe(phone.viewportSize().width)
}

/** Real touches: `touch('touchStart', [x, y], [x, y])` puts two fingers down. */
export async function touchscreenOf(phone) {
  const session = await phone.context().newCDPSession(phone)
  return (type, ...fingers) => {
    const touchPoints = fingers.map(([x, y], id) => ({ x, y, id }))
    return session.send('Input.dispatchTouchEvent', { type, touchPoints })
  }
}

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox()
  return [x + width / 2, y + height / 2]
}

export const test = base.extend({
  async code({ kupol }, use) {
    await use((await kupol.host()).code)
  },

  async presenter({ kupol }, use) {
    await use(await kupol.client())
  },

  async phone({ newDevice }, use) {
    await use(await newDevice({ ...PHONE, reducedMotion: 'reduce' }))
  },

  /** A way to the server whose WebSockets can go dead without closing, as on bad Wi-Fi. */
  async wifi({ kupol }, use) {
    const sockets = []
    let works = true
    let outages = 0
    const proxy = createServer((near) => {
      const far = connect(kupol.port, '127.0.0.1')
      const bornIn = works ? outages : -1
      let isRelay = false
      const alive = () => !isRelay || bornIn === outages
      near.once('data', (request) => (isRelay = String(request).startsWith('GET /ws')))
      for (const [from, to] of [
        [near, far],
        [far, near],
      ]) {
        sockets.push(from)
        from.on('data', (data) => alive() && to.write(data))
        from.on('close', () => alive() && to.end())
        from.on('error', () => {})
      }
    })
    await once(proxy.listen(0, '127.0.0.1'), 'listening')
    await use({
      url: `http://kupol.test:${proxy.address().port}`,
      fail() {
        works = false
        outages++
      },
      recover: () => (works = true),
    })
    for (const socket of sockets) socket.destroy()
    proxy.close()
  },
})
