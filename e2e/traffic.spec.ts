import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Publisher } from 'zeromq'
import { expect, TABLE, test } from './support/dome-fixtures'
import { freePort } from './support/kupol'

const [PINK, LIME] = [
  [255, 0, 255],
  [0, 255, 0],
]

/** At a spot on the tower's plain, which is 800 by 600 m. */
const vehicle = (id, u, v, color, Status = 'Update') => ({
  ...{ id, color, Status, type: 'bus', heading: 90 },
  longitude: ((u - 0.5) * 800) / 78_847,
  latitude: 45 + ((0.5 - v) * 600) / 111_132,
})

/** Notes the size of every indexed draw call. */
function countDraws() {
  const { drawElements } = WebGL2RenderingContext.prototype
  window.draws = new Set()
  WebGL2RenderingContext.prototype.drawElements = function (mode, count, ...rest) {
    window.draws.add(count)
    drawElements.call(this, mode, count, ...rest)
  }
}

test("a feed's vehicles appear, move and leave, and 2,000 are one draw call", async ({
  kupol,
  openDome,
}) => {
  const address = `tcp://127.0.0.1:${await freePort()}`
  const feed = new Publisher({ linger: 0, sendHighWaterMark: 0 })
  await feed.bind(address)
  await kupol.stop()
  await kupol.start('--city', 'tower', '--traffic', address)
  const dome = await openDome(TABLE, [640, 480], (page) => page.addInitScript(countDraws))
  await dome.request('Light', { solar_time: 12 })
  dome.client.send({ type: 'LiveTrafficRequest', active: true })
  expect(await dome.client.take({ type: 'LiveTrafficResponse' })).toMatchObject({
    active: true,
    simulated: false,
  })

  // A subscriber misses what is sent before it has connected, so each is sent until it shows.
  const report = async (vehicles, color, wanted) =>
    expect
      .poll(
        async () => {
          for (const each of vehicles) await feed.send(`PublicTraffic ${JSON.stringify(each)}`)
          return (await dome.glimpse()).find(color, 10)
        },
        { intervals: [200] },
      )
      .toMatchObject(wanted)
  const at = (u, v) => ({ u: expect.closeTo(u, 2), v: expect.closeTo(v, 2) })
  await report([vehicle('a', 0.2, 0.3, '#ff00ff')], PINK, at(0.2, 0.3))
  await report([vehicle('a', 0.3, 0.3, '#ff00ff')], PINK, at(0.3, 0.3))
  await report([vehicle('a', 0.3, 0.3, '#ff00ff', 'Remove')], PINK, { share: 0 })

  const fleet = Array.from({ length: 2000 }, (_, n) =>
    vehicle(`bus ${n}`, 0.1 + (n % 50) * 0.004, 0.7 + Math.floor(n / 50) * 0.005, '#00ff00'),
  )
  await report(fleet, LIME, { u: expect.closeTo(0.2, 1), v: expect.closeTo(0.8, 1) })
  const corners = 2000 * 5 * 6
  await expect.poll(() => dome.page.evaluate(() => [...window.draws])).toContain(corners)
  feed.close()

  await dome.request('Reset')
  expect((await dome.picture()).find(LIME, 10).share).toBe(0)
})

test('without a feed, labelled vehicles run on the streets of a city that has any', async ({
  kupol,
  openDome,
}) => {
  const dome = await openDome('view=table')
  dome.client.send({ type: 'LiveTrafficRequest', active: true })
  expect(await dome.client.take({ type: 'LiveTrafficResponse' })).toMatchObject({
    active: false,
    error: expect.stringMatching(/no streets/),
  })

  const street = {
    line: [
      [-400, -150],
      [400, -150],
    ],
    widthM: 14,
    lanes: 4,
    speedKmh: 50,
    oneWay: false,
  }
  writeFileSync(join(kupol.data, 'cities/tower/streets.json'), JSON.stringify([street]))
  await dome.request('LiveTraffic', { active: false })
  const empty = await dome.picture()
  await dome.request('LiveTraffic', { active: true })
  await expect(dome.page.getByText('Simulated traffic')).toBeAttached()
  const changedAlong = async (v) => {
    const picture = await dome.glimpse()
    const spots = Array.from({ length: 100 }, (_, at) => 0.45 + at / 320)
    return spots.filter((u) => picture.error(u, v, empty.at(u, v)) > 20).join()
  }
  await expect.poll(() => changedAlong(0.253)).not.toBe('')
  const before = await changedAlong(0.253)
  await expect.poll(() => changedAlong(0.253)).not.toBe(before)
  expect(await changedAlong(0.4)).toBe('')
})
