import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { plainPicture, wav, writeMedia } from '@/lib/server/media/testing/sample-files'
import { button, expectAccessible, questionCard, tab, writeShow } from './support/desk-fixtures'
import { expect, test } from './support/fixtures'
import { expectUsable, SMALL_PHONE } from './support/phone-fixtures'
import { choose, join as joinShow } from './support/phone-steps'

const options = [
  { id: 'park', label: 'A park', picture: 'parc.png' },
  { id: 'homes', label: 'Homes', picture: 'homes.tif' },
]
const question = { id: 'use', kind: 'choice', prompt: 'What should it become?', options }
const SHOW = { format: 1, title: 'Quay', scenes: [{ id: 'vote', title: 'The vote', question }] }

const widthOf = (image) => image.evaluate((element) => element.naturalWidth)

test('a picture is uploaded, picked, checked and voted on', async ({ idleKupol, newDevice }) => {
  writeShow(idleKupol, 'quay', JSON.stringify(SHOW))
  const homes = writeMedia(idleKupol.data, 'Homes.tif', await plainPicture().tiff().toBuffer())
  writeMedia(idleKupol.data, 'park.png', '')
  writeMedia(idleKupol.data, 'talk.wav', wav(2))
  const kupol = await idleKupol.start()
  const [dome, table] = [await kupol.host(), await kupol.client()]
  await table.command('configure', { settings: { show: 'quay' } })
  const desk = await newDevice({ reducedMotion: 'reduce' })
  await desk.goto(kupol.presenterUrl)
  const sheet = desk.getByRole('dialog')

  await test.step('the dashboard leads to the missing file, and an upload mends it', async () => {
    await desk.getByRole('button', { name: /option 1, picture: "parc.png" is not in/ }).click()
    await expect(desk.locator('[data-mistake]')).toContainText('Did you mean "park.png"?')
    await button(desk, 'Change the picture of option 1').click()
    await sheet.getByRole('button', { name: /^park.png/ }).click()
    await expect(sheet.getByRole('alert')).toContainText('It is empty')

    const buffer = await plainPicture('green', 900, 600).png().toBuffer()
    await sheet
      .locator('[type=file]')
      .setInputFiles({ name: 'Park.png', mimeType: 'image/png', buffer })
    await expect(button(sheet, 'Keep both')).toBeVisible()
    await expectAccessible(desk)
    await button(sheet, 'Replace').click()
    await button(sheet, 'Use this picture').click()
    await button(desk, 'Save').click()
    await expect(button(desk, 'Saved')).toBeVisible()
    expect(readFileSync(join(kupol.data, 'media/park.png'))).toEqual(buffer)
  })

  await test.step('a file that is dropped on the editor joins the library, which plays it', async () => {
    const dataTransfer = await desk.evaluateHandle(
      (bytes) => {
        const dropped = new DataTransfer()
        dropped.items.add(new File([Uint8Array.from(bytes)], 'bell.wav', { type: 'audio/wav' }))
        return dropped
      },
      [...wav(1)],
    )
    await desk.dispatchEvent('main', 'drop', { dataTransfer })
    await expect(sheet.getByLabel('bell.wav')).toHaveJSProperty('duration', 1)
    await sheet.getByRole('button', { name: /^Homes.tif/ }).click()
    await button(sheet, 'Delete').click()
    await expect(desk.getByRole('dialog', { name: 'Delete this file?' })).toContainText(
      /used by the show “.quay.”/,
    )
    await button(desk, 'Cancel').click()
    await button(sheet, 'Done').click()
  })

  await test.step('a phone votes while its pictures are on their way, and nothing moves', async () => {
    const phone = await newDevice(SMALL_PHONE)
    const held = []
    await phone.route('**/api/media/**', (route) => void held.push(route))
    await joinShow(phone, kupol.url, dome.code)
    await table.command('open')
    await choose(phone, 'Homes')
    const before = await button(phone, 'Homes').boundingBox()
    await expect.poll(() => held.length).toBe(2)
    const park = button(phone, 'A park').locator('img')
    const parkUrl = await park.getAttribute('src')
    for (const route of held)
      await (route.request().url().endsWith(parkUrl) ? route.continue() : route.abort())
    await expect.poll(() => widthOf(park)).toBe(480)
    await expect(button(phone, 'Homes').locator('img')).toBeHidden()
    const after = await button(phone, 'Homes').boundingBox()
    expect(after).toEqual(before)
    await expectUsable(phone)
  })

  await test.step('the dashboard shows them, and tells of a file that goes', async () => {
    await tab(desk, 'Show').click()
    await expect(questionCard(desk).locator('img')).toHaveCount(2)
    rmSync(homes)
    await expect(
      desk.getByRole('button', { name: /option 2, picture: "homes.tif" is not in/ }),
    ).toBeVisible()
  })
})
