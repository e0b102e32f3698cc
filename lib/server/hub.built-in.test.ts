// The built-in show, played through over sockets with the real models.
import { expect, it } from 'vitest'
import { KNOWS_PLANS } from '@/lib/protocol/relay'
import { testImpacts } from './impacts/testing/test-impacts'
import { startShow } from './testing/test-hub'
import { eventually, FLAT_CITY, pictureOn, piece, span, valleyCity } from './testing/test-plans'

const ANSWERS = {
  'rain-park': piece('pond', -200, 150),
  'new-stop': piece('stop', -30, 10),
  heat: piece('small', -150, -120),
  'moving-in': piece('tower', 140, 100),
  'how-tall': 120,
  surge: 3,
  'sea-wall': span('wall', [190, -300], [190, 300]),
}

/** Returns the ids of the scenes that it came through, and what each question's result did. */
async function play(city, project) {
  const options = { impacts: testImpacts(city), hostKnows: [KNOWS_PLANS] }
  const { presenter, host, crowd } = await startShow(undefined, options)
  const [guest] = await crowd('Ada')
  const effects = {}
  const path = []
  await eventually(() => presenter.state.impacts?.homes).toBeTruthy()

  while (presenter.state.nextScene) {
    const id = presenter.state.nextScene
    await presenter.command('next')
    await presenter.sees({ scene: { id } })
    path.push(id)
    const answer = { ...ANSWERS, crossroads: project }[id]
    if (answer === undefined) continue
    await presenter.command('open')
    expect((await guest.answer(id, answer)).error).toBe('')
    await presenter.command('close')
    if (id === 'crossroads') await presenter.command('reveal')
    await presenter.sees({ question: { revealed: true } })
    if (!(id in ANSWERS) || id === 'surge') continue
    await eventually(
      () => !presenter.state.impactsPending && presenter.state.question.effect,
    ).toBeTruthy()
    effects[id] = presenter.state.question.effect
  }
  await host.sync()
  expect(presenter.state.problems).toEqual([])
  return { path, effects, picture: pictureOn(host) }
}

const rise = ({ before, now }) => now - before

it('trades homes against sunlight, walls out the surge, and ends on what the room built', async () => {
  const { path, effects, picture } = await play(valleyCity(), 'rain')
  expect(path).toEqual(expect.arrayContaining(['cloudburst', 'surge', 'looking-back']))
  expect(path).not.toContain('walk')
  expect(rise(effects['moving-in'].homes)).toBeGreaterThan(300)
  expect(rise(effects['moving-in'].sun)).toBeLessThanOrEqual(0)
  expect(rise(effects['sea-wall'].flood)).toBeLessThan(-300)
  expect(picture).toMatchObject({
    before: false,
    flood: { levelM: 0, rainMm: 0 },
    plan: [{ kind: 'pond' }, { kind: 'park' }, { heightM: 120 }, { kind: 'wall' }],
  })
})

it('passes over every flood on a city with no terrain', async () => {
  const { path, effects } = await play(FLAT_CITY)
  expect(path.slice(2).join(' ')).toBe(
    'street rush-hour walk new-stop heat moving-in how-tall sun wish looking-back goodnight',
  )
  expect(rise(effects['new-stop'].walk)).toBeGreaterThan(0)
})
