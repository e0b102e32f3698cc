import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { cityGml, gmlObject, surfaces } from '@/lib/city/testing/citygml'
import { house } from '@/lib/city/testing/models'
import { button, expectAccessible, tab } from './support/desk-fixtures'
import { expect, test } from './support/dome-fixtures'

const HOUSES = [0, 30, 60].map((x) =>
  gmlObject('Building', `b${x}`, surfaces('lod2Solid', house([x, x, 0], [20, 10, 6], 11))),
)

test('a newcomer imports a city from the dashboard, and puts it on show', async ({
  kupol,
  newDevice,
}) => {
  const desk = await newDevice({ reducedMotion: 'reduce' })
  await desk.goto(kupol.presenterUrl)
  await tab(desk, 'Setup').click()
  const sheet = desk.getByRole('dialog')
  const tower = button(desk, /^Tower/)

  await test.step('the files are dropped in Setup', async () => {
    await expect(desk.getByText('Drop your own city here')).toBeVisible()
    const dataTransfer = await desk.evaluateHandle(
      (gml) => {
        const transfer = new DataTransfer()
        transfer.items.add(new File([gml], 'Hus & gårdar.gml'))
        transfer.items.add(new File(['0\nSECTION'], 'plan.dxf'))
        return transfer
      },
      cityGml(HOUSES, 'Lokalt system'),
    )
    await desk.dispatchEvent('main', 'drop', { dataTransfer })
    await sheet.getByLabel('Name', { exact: true }).fill('Söder')
    await button(sheet, 'Import').click()
  })

  await test.step('what they leave open is asked in plain words, also after a reload', async () => {
    await expect(sheet.getByRole('alert')).toContainText(
      'Hus & gårdar.gml names a coordinate system',
    )
    await desk.reload()
    await tab(desk, 'Setup').click()
    await button(desk, /^Söder.*needs your help/).click()
    await expect(sheet.getByRole('alert')).not.toContainText('--')
    await sheet.getByLabel('Coordinate system').fill('3006')
    await expectAccessible(desk)
    await button(sheet, 'Import again').click()
  })

  await test.step('the result is seen before the city changes', async () => {
    await expect(sheet.getByRole('img')).toBeVisible()
    await expect(sheet.getByRole('region', { name: 'Read' })).toContainText('3 3D buildings')
    await expect(sheet.getByRole('region', { name: 'Skipped' })).toContainText('plan.dxf')
    await expectAccessible(desk)
    expect(readdirSync(join(kupol.data, 'cities'))).toEqual(['tower'])

    await button(sheet, 'Put on show').click()
    await expect(button(desk, /^Söder 3 buildings/)).toHaveAttribute('aria-pressed', 'true')
    await expect(tower).toHaveAttribute('aria-pressed', 'false')
  })
})
