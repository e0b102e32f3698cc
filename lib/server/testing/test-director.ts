// A relay and its director with no sockets, for tests that move the clock with fake timers.
import { join } from 'node:path'
import { expect, onTestFinished, vi } from 'vitest'
import { KNOWS_PLANS } from '@/lib/protocol/relay'
import { DEFAULT_LIMITS } from '@/lib/relay/limits'
import { Relay } from '@/lib/relay/relay'
import { Database } from '@/lib/server/storage/database'
import { SqliteStore } from '@/lib/server/storage/sqlite-store'
import { Director } from '@/lib/show/director'
import { temporaryFolder } from './test-hub'
import { fixedCityInfo, TestShows } from './test-shows'

export const pass = (ms) => vi.advanceTimersByTimeAsync(ms)
const SERVICES = [{ id: 's', hostToken: 'host', clientToken: 'client', guests: true, show: true }]

/** `wall.offsetMs` steps the wall clock. */
export function openDome(
  guestCount,
  { path = join(temporaryFolder(), 'kupol.db'), wall = { offsetMs: 0 }, media } = {},
) {
  const database = new Database(path)
  database.run('PRAGMA synchronous = OFF')
  const store = new SqliteStore(database, Date.now)
  const errors = []
  const date = () => Date.now() + wall.offsetMs
  const shared = { store, now: Date.now, date, onError: (error) => errors.push(error) }
  const shows = new TestShows()
  const relay = new Relay({
    ...shared,
    limits: DEFAULT_LIMITS,
    services: () => SERVICES,
    report() {},
    direct: (room) =>
      new Director(room, { ...shared, shows, media, cityInfo: fixedCityInfo(), joinUrl: String }),
  })
  onTestFinished(() => {
    relay.dispose()
    database.close()
    expect(errors).toEqual([])
  })

  function connect(token, knows = [KNOWS_PLANS], more = {}) {
    const texts = []
    const socket = { send: ({ text }) => texts.push(text), close() {}, limitMessageSize() {} }
    const listener = relay.accept(socket)
    const send = (message) => listener.received(JSON.stringify(message))
    const heard = (type) =>
      texts.filter((text) => text.includes(`"type":"${type}"`)).map(JSON.parse)
    send({ token, resume: true, knows, ...more })
    return { texts, send, heard }
  }
  const [host, presenter] = [connect('host'), connect('client')]
  const [{ code }] = host.heard('server_code')
  const guests = Array.from({ length: guestCount }, () => connect(code))
  async function command(action, fields) {
    presenter.send({ type: 'ShowRequest', action, ...fields })
    await pass(200)
    for (const { texts } of [host, presenter, ...guests]) texts.length = 0
  }
  return { relay, path, wall, database, shows, host, presenter, guests, command, connect }
}
