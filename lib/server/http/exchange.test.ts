import { once } from 'node:events'
import { request } from 'node:http'
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { listen } from './listener'
import { receiveUpload } from './upload'

const MINUTE_MS = 60_000

beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }))
afterEach(() => vi.useRealTimers())

/** Starts a form, and leaves it unfinished. `more` resolves once the server has more of it. */
async function startPosting(read = (incoming) => incoming.resume()) {
  const listener = await listen({ host: '127.0.0.1', port: 0 })
  onTestFinished(() => listener.close())
  const headers = { 'content-type': 'multipart/form-data; boundary=b' }
  const sending = request({ host: '127.0.0.1', port: listener.port, method: 'POST', headers })
  sending.on('error', () => {}).flushHeaders()
  const [incoming, response] = await new Promise(
    (resolve) => (listener.site = { request: (...exchange) => resolve(exchange) }),
  )
  read(incoming, response)
  async function more() {
    sending.write('x')
    await once(incoming, 'data')
  }
  function isDroppedAfter(minutes) {
    vi.advanceTimersByTime(minutes * MINUTE_MS)
    return incoming.socket.destroyed
  }
  return { sending, incoming, more, isDroppedAfter }
}

it('drops a peer whose body is still trickling in after five minutes', async () => {
  const { more, isDroppedAfter } = await startPosting()
  expect(isDroppedAfter(4)).toBe(false)
  await more()
  expect(isDroppedAfter(1)).toBe(true)
})

it('gives an upload any time while it keeps coming, and five minutes of silence', async () => {
  const rules = { folder: temporaryFolder(), maxBytes: 100, mostFiles: 1, storedName: String }
  const { more, isDroppedAfter } = await startPosting((incoming, response) =>
    receiveUpload({ request: incoming, response }, rules).catch(() => {}),
  )
  for (let turn = 0; turn < 3; turn++) {
    await more()
    expect(isDroppedAfter(4)).toBe(false)
  }
  expect(isDroppedAfter(1)).toBe(true)
})

it('lets the answer to a whole body take any time', async () => {
  const { sending, incoming, isDroppedAfter } = await startPosting()
  sending.end('x')
  await once(incoming, 'end')
  expect(isDroppedAfter(60)).toBe(false)
})
