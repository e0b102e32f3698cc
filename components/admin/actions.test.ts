import { expect, it } from 'vitest'
import { needsConfirming, warningFor } from './actions'

const idle = { name: 'Foyer', session: null, connected: { host: false, clients: 0, guests: 0 } }
const waiting = { ...idle, connected: { ...idle.connected, clients: 1 } }
const live = (resumable) => ({
  name: 'Foyer',
  session: { code: 'BCDF', startedAt: 0, resumable },
  connected: { host: true, clients: 1, guests: 87 },
})

it.each([
  [{ kind: 'remove' }, idle, 'This disconnects nobody right now.'],
  [{ kind: 'remove' }, live(true), 'This disconnects the host, 1 client and 87 guests.'],
  [{ kind: 'rotate', role: 'host' }, live(false), 'This disconnects the host and 87 guests. Every'],
  [{ kind: 'rotate', role: 'host' }, live(true), 'This disconnects the host. Guests stay'],
  [
    { kind: 'rotate', role: 'host' },
    { ...idle, connected: { displays: 2 } },
    'disconnects 2 displays.',
  ],
  [{ kind: 'rotate', role: 'client' }, live(false), 'This disconnects 1 client. Every'],
])('says whom %j disconnects, case %#', (action, service, text) => {
  expect(warningFor(action, service).text).toContain(text)
})

it.each([
  ['guests', true, [false, false, false]],
  ['guests', false, [false, false, true]],
  ['show', true, [false, true, true]],
  ['show', false, [false, true, true]],
])('asks before switching %s to %s only if somebody would notice', (setting, on, asks) => {
  const action = { kind: 'switch', setting, on }
  expect([idle, waiting, live(true)].map((state) => needsConfirming(action, state))).toEqual(asks)
})
