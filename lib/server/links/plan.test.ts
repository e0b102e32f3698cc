// The links change the plan and read its figures, from the real models.
import { expect, test } from 'vitest'
import { box, modelOf } from '@/lib/city/testing/features'
import { testImpacts } from '../impacts/testing/test-impacts'
import { LOGIN, startControl } from './testing/test-control'
import { startGuide } from './testing/test-guide'

const withCity = () => ({
  impacts: testImpacts(modelOf(box([100, 100, 120, 120], { building: 'house', height: '6' }))),
  hostKnows: ['plan'],
})

test('a desk builds, raises and floods, and follows the figures', async () => {
  const { desk, host } = await startControl('TCP', {}, withCity())
  const { say, heard } = await desk()
  await say(LOGIN, 'impact/homes/subscribe')
  const replies = await say(
    'change/add?kind=building+u=0.2+v=0,3',
    'change/add?kind=wall+u=0.1+v=0.1+u2=0.4+v2=0.1',
    'change/height/set?id=building-1+value=90',
    'flood/level/set?value=2',
    'changeList/get',
  )
  expect(replies).toContain(
    'changeList/get?change={id=building-1+kind=building}+change={id=wall-1+kind=wall}',
  )
  await host.take({ type: 'PlanRequest', changes: [{ id: 'building-1', heightM: 90 }] })
  await host.take({ type: 'FloodRequest', levelM: 2 })
  const homes = /^impact\/homes\/get\?value=3\d\d\+before=\d\d?$/
  await expect.poll(() => [...replies, ...heard]).toContainEqual(expect.stringMatching(homes))

  const mistakes = await say(
    'change/add?kind=park+u=2+v=0',
    'change/remove?id=nothing',
    'flood/rain/set?value=-1',
  )
  expect(mistakes.filter((reply) => reply.startsWith('error'))).toEqual(
    [/u: /, /no change "nothing"/, /rainMm: /].map((cause) => expect.stringMatching(cause)),
  )
  expect(await say('changeList/clear', 'changeList/get')).toContain('changeList/get')
})

test('the guide builds at a named place, reads the figures, and takes down only its own', async () => {
  const { host, presenter, call } = await startGuide(withCity())
  await host.sync()
  host.inbox = []
  presenter.send({ type: 'PlanRequest', changes: [{ id: 'ours', kind: 'park', u: 0.9, v: 0.1 }] })
  const [built, read, refused, flood] = await call(
    ['build', { kind: 'building', at: 'sodra park', heightM: 90 }],
    ['read_figures', {}],
    ['unbuild', { id: 'ours' }],
    ['set_flood', { levelM: 2 }],
  )
  expect(built).toEqual({ ok: true, id: 'guide-building-1' })
  await host.take({ type: 'PlanRequest', changes: [{ id: built.id, u: 0.2, v: 0.7 }] })
  const { u, v } = await host.take({ type: 'CameraRequest' })
  expect([u, v]).toEqual([expect.closeTo(0.2), expect.closeTo(0.7)])
  expect(read.figures.homes.sentence).toMatch(/^3\d0 more people now have a home here$/)
  expect(refused.error).toBe('You have built only: guide-building-1')
  expect(flood.error).toMatch(/terrain|elevation/)

  await presenter.command('configure', { settings: { guideBuilds: false } })
  expect(await call(['unbuild', { id: built.id }])).toEqual([
    { ok: false, error: 'The presenter does not allow it now' },
  ])
})
