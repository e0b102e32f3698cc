import { readdirSync, readFileSync } from 'node:fs'
import { join as joinPath } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { disc } from '@/lib/plan/footprints'
import { Site } from '@/lib/plan/site'
import { COVER, decodeSite } from '@/lib/plan/site-file'
import { CITY_FILES } from '@/lib/protocol/city'
import { PIECES } from '@/lib/server/testing/test-shows'
import { expect } from './support/fixtures'
import { expectUsable, SMALL_PHONE, test, touchscreenOf } from './support/phone-fixtures'
import { button, cityMap, heading, join, laterScripts, receipt } from './support/phone-steps'

const QUESTION = {
  id: 'green',
  kind: 'build',
  prompt: 'Where?',
  pieces: PIECES,
  impacts: ['green', 'homes'],
}

/** Open water, and two buildings far apart, wherever the town has them. */
function placesInTown(kupol) {
  const cache = joinPath(kupol.data, 'cache')
  const town = readdirSync(cache).find((name) => name.startsWith('town-'))
  const site = new Site(
    decodeSite(gunzipSync(readFileSync(joinPath(cache, town, CITY_FILES.site)))),
  )
  const shares = Array.from({ length: 41 }, (_, at) => 0.2 + 0.015 * at)
  const grid = shares.flatMap((v) => shares.map((u) => ({ u, v })))
  const coverAround = (point, metres) =>
    disc(site.toMetres(point), metres).map((at) => site.coverAt(at))
  const isAll = (cover, point, metres) =>
    [0, metres / 2, metres].every((reach) =>
      coverAround(point, reach).every((each) => each === cover),
    )
  const isDry = (point) =>
    [30, 60, 90].every((metres) => !coverAround(point, metres).includes(COVER.water))
  const houses = grid.filter((point) => isAll(COVER.building, point, 4) && isDry(point))
  return {
    site,
    water: grid.find((point) => isAll(COVER.water, point, 16)),
    here: houses[0],
    there: houses.at(-1),
  }
}

test('a guest builds by touch and keyboard, and sees what came of it', async ({
  kupol,
  code,
  presenter,
  newDevice,
}) => {
  const { site, water, here, there } = placesInTown(kupol)
  const phone = await newDevice(SMALL_PHONE)
  const touch = await touchscreenOf(phone)
  const status = phone.getByRole('status').last()
  const near = (point, metres = 12) => ({
    u: expect.closeTo(point.u, -Math.log10((2 * metres) / site.widthM)),
    v: expect.closeTo(point.v, -Math.log10((2 * metres) / site.heightM)),
  })
  const east = (point, metres) => ({ ...point, u: point.u + metres / site.widthM })
  const ownAnswer = () => presenter.state.question.placed[0]
  const spanM = async () =>
    Number((await cityMap(phone).locator('> svg').getAttribute('viewBox')).split(' ')[2])
  const screenAt = ({ u, v }) =>
    cityMap(phone)
      .locator('> svg')
      .evaluate(
        (svg, [east, south]) => {
          const { x, y } = new DOMPoint(east, south).matrixTransform(svg.getScreenCTM())
          return [x, y]
        },
        [u * site.widthM, v * site.heightM],
      )
  const tap = async (point) => phone.touchscreen.tap(...(await screenAt(point)))
  async function tapFromAfar(point) {
    await cityMap(phone).dispatchEvent('wheel', { deltaY: 9000 })
    await expect.poll(spanM).toBeGreaterThan(site.widthM - 1)
    await tap(point)
    await expect.poll(spanM).toBeLessThan(site.widthM / 2)
  }

  await test.step('the view is fetched again when the network drops it', async () => {
    const isLater = await laterScripts(kupol)
    let dropped = 0
    await phone.route(isLater, (route) => (++dropped <= 2 ? route.abort() : route.fallback()))
    await join(phone, kupol.url, code)
    expect(await presenter.command('ask', { question: QUESTION })).toBe('')
    await expect(status).toHaveText('Pick what you want to build.')
    expect(dropped).toBeGreaterThan(2)
    await expectUsable(phone)
  })

  await test.step('a house in the water is refused before it is sent', async () => {
    await button(phone, 'A house').press('Enter')
    await expect(button(phone, 'A house')).toBeFocused()
    await tapFromAfar(water)
    await expect(status).toContainText('That is in the water')
    expect(presenter.state.question.answered).toBe(0)
    await expectUsable(phone)
  })

  await test.step('a park is placed, dragged, and moved by keyboard', async () => {
    await button(phone, 'A park').click()
    await tapFromAfar(here)
    await expect(status).toContainText(
      /^A park\. In the north.*\. Replaces \d+ building.*is counted/,
    )
    await expect.poll(ownAnswer).toEqual({ piece: 'park', ...near(here) })
    await expect(cityMap(phone).locator('polygon').first()).toBeVisible()
    await expect(cityMap(phone).locator('path[d$=z]').first()).toBeAttached()
    await expectUsable(phone)

    const before = ownAnswer()
    await touch('touchStart', await screenAt(before))
    await touch('touchMove', await screenAt(east(before, 40)))
    await touch('touchEnd')
    await expect.poll(ownAnswer).toEqual({ piece: 'park', ...near(east(before, 40), 3) })

    const dragged = ownAnswer()
    await phone.getByRole('slider', { name: 'West to east' }).press('ArrowLeft')
    await expect.poll(() => ownAnswer().u).toBeLessThan(dragged.u)
    expect(ownAnswer()).toEqual({ piece: 'park', ...near(dragged, 15) })
  })

  await test.step('a bridge takes two ends', async () => {
    await button(phone, 'A bridge').click()
    await expect(status).toHaveText('Tap where it starts.')
    await tap(east(here, -30))
    await expect(status).toHaveText('Now tap where it ends.')
    await tap(east(here, 60))
    await expect(status).toContainText(/\b(8|9)\d m long.*is counted/)
    await expect.poll(() => ownAnswer().line?.length).toBe(2)
  })

  await test.step('with no previews a piece is still sent, and a late refusal shown', async () => {
    await phone.evaluate(() => {
      const { send } = WebSocket.prototype
      WebSocket.prototype.send = function (data) {
        if (!String(data).includes('PreviewRequest')) send.call(this, data)
      }
    })
    await button(phone, 'A park').click()
    await expect(status).toHaveText('Tap the map where you want it.')
    await tap(here)
    await expect(receipt(phone)).toBeVisible()
    await tapFromAfar(water)
    await expect(status).toContainText('That is in the waterYour earlier answer still counts.')
    await expect.poll(ownAnswer).toEqual({ piece: 'park', ...near(here) })
  })

  await test.step('the result sets the own piece beside the room’s choice', async () => {
    for (const name of ['Bo', 'Cy']) {
      const guest = await kupol.guest(code, name)
      expect((await guest.answer('green', { piece: 'house', ...there })).error).toBe('')
    }
    await presenter.command('close')
    await expect(heading(phone)).toHaveText('A house')
    await expect(phone.getByText('Yours was not built this time')).toBeVisible()
    const figures = phone.getByRole('list', { name: 'What it means for the city' })
    const green = figures.getByRole('listitem').filter({ hasText: 'Near a park' })
    await expect(green).toContainText(/Estimate.*The room’s choice.*Yours alone/)
    await expect(cityMap(phone).locator('polygon')).toHaveCount(1)
    await expectUsable(phone)
  })

  await test.step('a figure follows a slider that drives the new house’s height', async () => {
    const drives = { target: 'height', change: 'green-1' }
    const scale = { kind: 'scale', min: 10, max: 100, drives, impacts: ['homes'] }
    await presenter.command('ask', { question: { id: 'tall', prompt: 'How tall?', ...scale } })
    const figure = phone.getByText(/people have a home here/)
    const residents = async () => parseInt((await figure.textContent()).replace(',', ''))
    const before = await residents()
    await phone.getByRole('slider').press('End')
    await expect.poll(residents).toBeGreaterThan(before + 100)
  })
})
