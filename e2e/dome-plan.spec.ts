import { expect, image, TABLE, test } from './support/dome-fixtures'

const isAmber = ([red, green, blue]) => red > green + 15 && green > blue + 30
const isGreen = ([red, green, blue]) => green > red + 12 && green > blue + 12

/** Resolves once the dome has the changes. */
async function plan(dome, changes, fields = {}) {
  dome.client.send({ type: 'PlanRequest', changes, ...fields })
  for (const { id } of changes) await dome.client.take({ type: 'PlanResponse', id, error: '' })
  await dome.request('Ping')
}

test('a plan replaces a tower, casts its own shadow, and comes back after a reload', async ({
  openDome,
}) => {
  const dome = await openDome(TABLE)
  // At noon and 45° north, a shadow points north and is as long as its building is high.
  await dome.request('Light', { solar_time: 12 })
  const [oldShadow, newShadow, roof, lawn] = [
    [0.5, 0.35],
    [0.2, 0.55],
    [0.2, 0.7],
    [0.51, 0.51],
  ]
  const before = await dome.picture()
  const sunlit = before.brightness(...newShadow)
  expect(before.brightness(...oldShadow)).toBeLessThan(sunlit * 0.8)

  const tower = {
    id: 'tower',
    kind: 'building',
    u: 0.2,
    v: 0.7,
    widthM: 60,
    depthM: 60,
    heightM: 100,
  }
  const sun = image('impact/sun-change', { id: 'sun' })
  await plan(dome, [tower, { id: 'park', kind: 'park', u: 0.5, v: 0.5, radiusM: 60 }])
  function expectBuilt(picture) {
    expect(isAmber(picture.at(...roof))).toBe(true)
    expect(isGreen(picture.at(...lawn))).toBe(true)
    expect(picture.brightness(...newShadow)).toBeLessThan(sunlit * 0.8)
    expect(picture.brightness(...oldShadow)).toBeGreaterThan(sunlit * 0.9)
  }
  expectBuilt(await dome.picture())

  await dome.page.reload()
  await expect.poll(async () => isAmber((await dome.picture()).at(...roof))).toBe(true)
  const built = await dome.picture()
  expectBuilt(built)

  await test.step('an impact’s map follows the plan, and a comparison goes back', async () => {
    expect(await dome.layers([sun])).toEqual([''])
    expect((await dome.picture()).error(...newShadow, built.at(...newShadow))).toBeGreaterThan(30)
    await dome.request('Compare', { before: true })
    const compared = await dome.picture()
    for (const spot of [oldShadow, newShadow, roof, lawn]) {
      expect(compared.error(...spot, before.at(...spot))).toBeLessThanOrEqual(3)
    }
  })

  dome.client.send({ type: 'FloodRequest', levelM: 2 })
  await expect
    .poll(() => dome.client.inbox.findLast(({ type }) => type === 'FloodResponse')?.error)
    .toMatch(/no terrain/)
})
