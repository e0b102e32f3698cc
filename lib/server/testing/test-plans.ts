import { expect } from 'vitest'
import { cityOf } from '@/lib/city/impacts/testing/cities'
import { siteOf } from '@/lib/city/site'
import { box, line } from '@/lib/city/testing/features'
import { Site } from '@/lib/plan/site'
import { KNOWS_PLANS } from '@/lib/protocol/relay'
import { TwinRequest } from '@/lib/protocol/twin'
import { testImpacts } from '@/lib/server/impacts/testing/test-impacts'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'
import { startShow } from './test-hub'
import { PIECES, showOf } from './test-shows'

const flats = (x, z) => box([x, z, x + 20, z + 20], { building: 'apartments', height: '15' })

/** 800 by 600 m: three houses in a row north of a street, and a river in the east. */
const FEATURES = [
  ...[-60, -30, 0].map((x) => flats(x, -40)),
  line(
    [
      [-380, 0],
      [180, 0],
    ],
    { highway: 'residential' },
  ),
  box([200, -300, 300, 300], { natural: 'water' }),
]
export const FLAT_CITY = cityOf(FEATURES)
/** It rises from the river by a metre in a hundred. */
export const valleyCity = () =>
  cityOf(FEATURES, { heightAt: (x) => Math.max(0, Math.abs(x - 250) - 50) / 100 })
const SITE = new Site(siteOf(FLAT_CITY))

/** A place in metres east and south of the middle. */
export const at = (x, z) => ({ u: x / 800 + 0.5, v: z / 600 + 0.5 })
export const piece = (id, x, z) => ({ piece: id, ...at(x, z) })
export const span = (id, ...ends) => ({
  piece: id,
  line: ends.map((end) => Object.values(at(...end))),
})

export const BUILD = { id: 'green', kind: 'build', prompt: 'Where?', pieces: PIECES }
export const planCue = (changes, fields) => ({ type: 'PlanRequest', changes, ...fields })
export const tower = (id, fields) => ({ id, kind: 'building', ...at(-200, 200), ...fields })

export const DOME_GREETING = { token: 'show-host', resume: true, knows: [KNOWS_PLANS] }

/** A show on a host that knows plans. Without `impacts`, the city has a site but no figures. */
export function startPlanning(scenes = [{ id: 'a' }], options = {}) {
  const impacts = options.impacts ?? Object.assign(testImpacts(), { site: SITE })
  return startShow(showOf(scenes), { hostKnows: [KNOWS_PLANS], ...options, impacts })
}

export const requestsTo = (host) =>
  host.transcript.flatMap((text) => TwinRequest.safeParse(JSON.parse(text)).data ?? [])

/** What a host shows after all that it has been sent. */
export const pictureOn = (host) => applyRequests(INITIAL_TWIN, requestsTo(host))

export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 })

/** The ids in a host's plan, once all that a command sent it has arrived. */
export async function planOn(host) {
  await host.sync()
  return pictureOn(host)
    .plan.map(({ id }) => id)
    .sort()
}

/** Opens the scene's question, has each guest give the next answer, and closes it. */
export async function vote(presenter, guests, question, values) {
  await presenter.command('open')
  for (const [index, value] of values.entries()) {
    expect((await guests[index].answer(question, value)).error).toBe('')
  }
  await presenter.command('close')
}
