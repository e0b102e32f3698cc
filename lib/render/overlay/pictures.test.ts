import { expect, it } from 'vitest'
import { CardPictures } from './pictures'
import { pictureAt } from './testing/sample-show'

const [picture, image] = [pictureAt(0), { width: 600 }]

it('keeps a picture’s place until it comes, and then fades it in', async () => {
  const loaded = Promise.resolve(image)
  const pictures = new CardPictures(() => loaded)
  expect(pictures.at(picture, 0)).toMatchObject({ aspect: 1.5, opacity: 0, image: undefined })
  expect(pictures.nextChangeMs(0)).toBeLessThan(200)
  await loaded
  const opacities = [1000, 1250, 1500].map((ms) => pictures.at(picture, ms).opacity)
  expect(opacities).toEqual([0, 0.5, 1])
  expect([1499, 1500].map((ms) => pictures.nextChangeMs(ms))).toEqual([1499, Infinity])
})

it('has no picture for a file that is broken, and asks for it only once', async () => {
  let asked = 0
  const failed = Promise.reject(new Error('Not a picture'))
  const pictures = new CardPictures(() => (asked++, failed))
  pictures.at(picture, 0)
  await failed.catch(() => {})
  expect(pictures.at(picture, 100)).toBeUndefined()
  expect([pictures.nextChangeMs(1000), asked]).toEqual([Infinity, 1])
})
