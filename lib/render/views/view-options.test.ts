import { expect, test } from 'vitest'
import { parseViewOptions } from './view-options'

test('an empty address is the flat view with its overlay', () => {
  const options = {
    view: 'flat',
    fov: 180,
    tilt: 0,
    quality: 'auto',
    overlay: true,
    grid: false,
    water: false,
    sound: true,
    display: false,
  }
  expect(parseViewOptions('')).toEqual({ options })
  expect(parseViewOptions('?view=&size=&other=1')).toEqual({ options })
})

test('reads a dome master’s parameters in any case', () => {
  expect(
    parseViewOptions('?view=Dome&fov=210&tilt=22.5&size=2048&overlay=0&mesh=A.data'),
  ).toMatchObject({
    options: { view: 'dome', fov: 210, tilt: 22.5, size: 2048, overlay: false, mesh: 'A.data' },
  })
})

test('a display’s name is cut to fit a greeting', () => {
  const { options } = parseViewOptions(`?display=1&name=${'é'.repeat(5000)}`)
  expect(options).toMatchObject({ display: true, name: 'é'.repeat(40) })
})

test.each([
  ['view=globe', '“view” must be flat, dome, mirror, table or panorama, not “globe”.'],
  ['fov=90', '“fov” must be a number from 180 to 220, not “90”.'],
  ['size=4k', '“size” must be a number from 64 to 4096, not “4k”.'],
  ['overlay=maybe', '“overlay” must be 0 or 1, not “maybe”.'],
])('%s names the parameter and what it takes', (search, problem) => {
  expect(parseViewOptions(search)).toEqual({ problem })
})

test('the address goes before what is remembered, and a damaged memory is ignored', () => {
  expect(parseViewOptions('?tilt=5', 'view=dome&tilt=20').options).toMatchObject({
    view: 'dome',
    tilt: 5,
  })
  expect(parseViewOptions('', 'view=globe')).toEqual(parseViewOptions(''))
})
