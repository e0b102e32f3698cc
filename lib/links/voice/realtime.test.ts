import { expect, onTestFinished, test, vi } from 'vitest'
import { Realtime } from './realtime'
import { REALTIME_KEY, TestRealtime } from './testing/test-realtime'

test('a cancelled response that comes long after is not taken for the next one', async () => {
  const service = await TestRealtime.start()
  const heard = []
  const realtime = new Realtime(
    { baseUrl: service.baseUrl, key: REALTIME_KEY, model: 'gpt-realtime-2.1' },
    'marin',
    { instructions: '', tools: [] },
    {
      changed() {},
      audio() {},
      transcript: (_, text) => heard.push(text),
      called: ([{ name }]) => heard.push(name),
    },
  )
  onTestFinished(() => {
    vi.useRealTimers()
    realtime.close()
    service.stop()
  })
  await expect.poll(() => realtime.isOpen).toBe(true)

  service.script.push({ say: 'Old.', calls: [['old', {}]] }, { say: 'New.', calls: [['new', {}]] })
  service.session.socket.pause()
  realtime.respond()
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const cancelled = realtime.cancel()
  vi.runAllTimers()
  await cancelled
  vi.useRealTimers()

  realtime.respond()
  service.session.socket.resume()
  await expect.poll(() => heard).toContain('new')
  expect([heard, realtime.isResponding]).toEqual([['New.', 'new'], false])
})
