import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { REALTIME_KEY, TestRealtime } from '@/lib/links/voice/testing/test-realtime'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { showOf } from '@/lib/server/testing/test-shows'
import { startLinks } from './test-links'

const PLACES = [
  { name: 'Södra Park', kind: 'park', u: 0.2, v: 0.7, sizeM: 200 },
  { name: 'Town Hall', kind: 'building', u: 0.5, v: 0.4, sizeM: 40 },
]

const SHOW = showOf([{ id: 'lobby' }, { id: 'quay', title: 'At the quay' }], {
  guide: { name: 'Lumi', persona: 'You love bridges.', voice: 'cedar' },
})

/** A show whose guide talks to a local service, which must have nothing to refuse. */
export async function startGuide({ key = REALTIME_KEY, args = [], ...options } = {}) {
  const service = await TestRealtime.start()
  onTestFinished(() => {
    service.stop()
    expect(service.refusals).toEqual([])
  })
  const folder = temporaryFolder()
  writeFileSync(join(folder, 'places.json'), JSON.stringify(PLACES))
  const city = { folder, version: '1', manifest: { title: 'Testby', widthM: 2000, heightM: 2000 } }
  const flags = ['--openai-key', key, '--openai-base-url', service.baseUrl, ...args]
  const venue = await startLinks(flags, { show: SHOW, city, ...options })
  const { presenter } = venue

  /** Returns the request's error. */
  async function order(action, fields = {}, client = presenter) {
    client.forget({ type: 'GuideState' })
    client.send({ type: 'GuideRequest', action, ...fields })
    return (await client.take({ type: 'GuideResponse' })).error
  }

  async function ask(text, ...replies) {
    service.script.push(...replies)
    expect(await order('say', { text })).toBe('')
  }

  /** Has the model call tools, and returns what they told it. */
  async function call(...calls) {
    const before = service.session?.toolOutputs.length ?? 0
    await ask('Show me', { calls }, {})
    await expect.poll(() => service.script).toEqual([])
    return service.session.toolOutputs.slice(before)
  }

  const sees = (state) => presenter.take({ type: 'GuideState', ...state })
  return { ...venue, service, order, ask, call, sees }
}
