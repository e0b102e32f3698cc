import pino from 'pino'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import {
  ENDED_AT,
  playShow,
  redisStore,
  sessionOf,
  sqliteStore,
} from '@/lib/server/storage/testing/stores'
import { hasRedis } from '@/lib/server/testing/test-redis'
import { applyRetention, deleteExpired, pauseOf } from './retention'

const DAY = 86_400_000
const DECADE = 3652 * DAY
const STORES = [['SQLite', sqliteStore], ...(hasRedis ? [['Redis', redisStore]] : [])]

describe.each(STORES)('a limit of 30 days in %s', (_, start) => {
  /** One audience has just ended. Each `sweepAt` is a new start. */
  async function kept() {
    const clock = vi.spyOn(Date, 'now').mockReturnValue(ENDED_AT)
    const { open, openRoom, redis } = await start()
    const { services, archive, database } = await open()
    const { id } = await services.add({ name: 'Dome' })
    const store = await openRoom(id)
    await playShow(store, sessionOf('one', id))
    store.endSession('one')
    await store.settled()
    await archive.saveRetention(id, { days: 30 })

    const logs = []
    const log = pino({}, { write: (line) => logs.push(JSON.parse(line)) })
    const isKept = async () => (await archive.spanOf(id, 'one')) !== undefined
    async function sweepAt(time) {
      clock.mockReturnValue(time)
      await deleteExpired((await open()).archive, log)
      return isKept()
    }
    const pause = () => pauseOf(archive, id, { days: 30 })
    const forgetSweeps = () =>
      redis?.call('del', 'kupol:sweeps') ?? database.run('DELETE FROM sweeps')
    return { archive, store, id, clock, log, logs, isKept, sweepAt, pause, forgetSweeps }
  }

  it('deletes on time at a venue that opens once a week, and logs each sweep', async () => {
    const { sweepAt, logs } = await kept()
    for (const week of [1, 2, 3, 4, 5]) expect(await sweepAt(week * 7 * DAY)).toBe(week < 5)
    expect(logs.map(({ deleted }) => deleted)).toEqual([0, 0, 0, 0, 1])
  })

  it('deletes nothing after a leap, at any start, until the limit is set again', async () => {
    const { archive, id, sweepAt, pause, logs } = await kept()
    expect([await sweepAt(DECADE), await sweepAt(DECADE + 1)]).toEqual([true, true])
    expect(logs).toMatchObject([{ kept: 1, level: 40 }, { kept: 1 }])
    expect(await pause()).toEqual({ since: ENDED_AT, now: DECADE + 1, expired: 1 })
    await archive.saveRetention(id, { days: 30 })
    expect([await pause(), await sweepAt(DECADE + 2)]).toEqual([undefined, false])
  })

  it('stops asking when the clock is set right', async () => {
    const { sweepAt, pause } = await kept()
    expect([await sweepAt(DECADE), await sweepAt(DAY), await pause()]).toEqual([
      true,
      true,
      undefined,
    ])
  })

  it('remembers a leap that is too short to cost anything at once', async () => {
    const { sweepAt, pause } = await kept()
    expect([await sweepAt(28 * DAY), await pause()]).toEqual([true, undefined])
    expect([await sweepAt(31 * DAY), await pause()]).toMatchObject([true, { expired: 1 }])
  })

  it('keeps what ended while the clock was years behind', async () => {
    const { archive, id, sweepAt } = await kept()
    await archive.saveSweep(id, DECADE)
    expect([await sweepAt(ENDED_AT), await sweepAt(DECADE)]).toEqual([true, true])
  })

  it('sees a leap in what an older Kupol stored, even after a show under the wrong date', async () => {
    const { store, id, sweepAt, forgetSweeps } = await kept()
    await forgetSweeps()
    expect(await sweepAt(DECADE)).toBe(true)
    await playShow(store, sessionOf('two', id, DECADE))
    expect(await sweepAt(DECADE + 1)).toBe(true)
  })

  it('notices a leap within a minute while it runs', async () => {
    const { archive, clock, log, logs, isKept } = await kept()
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
    onTestFinished(() => vi.useRealTimers())
    clock.mockReturnValue(DAY)
    const stop = applyRetention(archive, log)
    clock.mockReturnValue(DECADE)
    vi.advanceTimersByTime(60_000)
    await stop()
    expect([await isKept(), logs.at(-1).kept]).toEqual([true, 1])
  })
})
