import { readFileSync } from 'node:fs'
import pino from 'pino'
import { expect, it } from 'vitest'
import { projection } from '@/lib/city/model/map-frame'
import { startShow } from '@/lib/server/testing/test-hub'
import { showOf } from '@/lib/server/testing/test-shows'
import { resultRoutes } from './result-routes'
import { applyRetention } from './retention'

const frame = { latitude: 59.33, longitude: 18.06, widthM: 4000, heightM: 3000 }
const CITY_HALL = [18.0543, 59.3275]

async function played() {
  const elsewhere = { ...frame, latitude: 0 }
  const routes = ({ installation, hub }) =>
    resultRoutes(installation.archive, hub.relay, () => elsewhere)
  const { server, presenter, crowd } = await startShow(showOf([{ id: 'a' }]), { routes, frame })
  const guests = await crowd('Ada', 'Bodil')
  async function ask(question, ...values) {
    await presenter.command('ask', { question: { id: question.kind, prompt: 'Så?', ...question } })
    for (const [at, value] of values.entries()) await guests[at].answer(question.kind, value)
  }
  const [x, z] = projection(frame)(CITY_HALL)
  await ask({ kind: 'place' }, { u: x / 4000 + 0.5, v: z / 3000 + 0.5 })
  await ask({ kind: 'scale', min: -5, step: 0.5 }, -1.5)
  await ask({ kind: 'words' }, '=1+"canary"', 'unwanted')
  await presenter.command('moderateWord', { word: 'unwanted', approval: 'rejected' })
  await guests[0].post('k', '@home?')
  await server.hub.store.settled()

  const call = (path, init = {}, token = 'show-client') =>
    fetch(`${server.origin}/api/results${path}`, {
      ...init,
      headers: { authorization: `Bearer ${token}` },
    })
  const json = async (...request) => (await call(...request)).json()
  const [audience] = (await json('')).audiences
  return { server, crowd, call, json, audience, path: `/${audience.id}` }
}

it('exports to its own service, safely and on the map that was shown', async () => {
  const { call, json, audience, path } = await played()
  expect(audience).toMatchObject({ endedAt: null, questions: 3, answers: 4 })
  expect((await call(path, {}, 'plain-client')).status).toBe(404)
  expect((await call(path, {}, 'show-host')).status).toBe(401)
  expect((await json(path)).rounds[0].sameCity).toBe(false)

  const csv = await (await call(`${path}/answers.csv?decimal=comma`)).text()
  expect(csv).toContain(';-1,5;')
  expect(csv).toContain(`;"'=1+""canary""";`)
  expect(csv).not.toMatch(/Ada|Bodil|unwanted/)
  expect(await (await call(`${path}/totals.csv`)).text()).toContain('"median",-1.5\r\n')
  expect(await (await call(`${path}/questions.csv`)).text()).toContain(`,"'@home?",0,"pending"`)
  const [{ geometry }] = (await json(`${path}/places.geojson`)).features
  expect(geometry.coordinates).toEqual(CITY_HALL.map((angle) => expect.closeTo(angle, 5)))
})

it('totals more words than a cloud shows', async () => {
  const { server, crowd, call, path } = await played()
  const words = Array.from({ length: 45 }, (_, at) => `word ${at}`)
  for (const [at, guest] of (await crowd(...words)).entries())
    await guest.answer('words', words[at])
  await server.hub.store.settled()
  expect((await (await call(`${path}/totals.csv`)).text()).match(/word \d+/g)).toHaveLength(45)
})

const DELETIONS = {
  'by hand': ({ call, path }) => call(path, { method: 'DELETE' }),
  'by a new limit': ({ call }) => call('/retention', { method: 'PUT', body: '{"days":30}' }),
  'by the sweep at a start'({ server: { database, installation } }) {
    database.run('INSERT INTO retention SELECT id, 30 FROM services')
    return applyRetention(installation.archive, pino({ enabled: false }))()
  },
  'with its service'({ server: { installation, hub } }) {
    hub.services.remove(hub.services.named('show').id)
    return applyRetention(installation.archive, pino({ enabled: false }))()
  },
}

it.each(Object.keys(DELETIONS))('leaves no trace of an audience deleted %s', async (how) => {
  const { server, call, json, path } = await played()
  const onDisk = () => ['', '-wal'].map((end) => readFileSync(server.path + end, 'latin1')).join()
  expect((await call(path, { method: 'DELETE' })).status).toBe(409)
  server.database.run('UPDATE sessions SET ended_at = 1')
  expect(await json('/retention?days=30')).toEqual({ days: 30, expired: 1 })
  expect((await call('/retention', { method: 'PUT', body: '{"days":0}' })).status).toBe(400)
  expect(onDisk()).toContain('canary')

  await DELETIONS[how]({ server, call, path })
  expect(server.rows('SELECT * FROM performances')).toEqual([])
  expect(onDisk()).not.toContain('canary')
})
