import { beforeEach, expect, test, vi } from 'vitest'
import { Layer } from '@/lib/protocol/layer'
import { Scenario } from '@/lib/protocol/plan'
import { GPU_BUDGET_BYTES, LayerLoader, LayerSources } from './layer-loader'

const image = (raster, fields) => Layer.parse({ type: 'image', id: raster, raster, ...fields })

let downloads
let loader
const drawn = () => loader.ready.map(({ layer }) => layer.id)

beforeEach(() => {
  downloads = []
  const open = ({ raster }, side) =>
    new Promise((resolve, reject) => {
      const finish = () => resolve({ dispose: vi.fn() })
      downloads.push({ side, finish, fail: () => reject(new Error(`No raster "${raster}"`)) })
    })
  loader = new LayerLoader(new LayerSources(open), () => {})
})

async function show(...layers) {
  const loaded = loader.load(layers, true)
  for (const download of downloads) download.finish()
  await loaded
}

test('the old stack stays until the new one has loaded, and is then freed', async () => {
  await show(image('old'))
  const { dispose } = loader.ready[0].source

  const loaded = loader.load([image('a'), image('b')], true)
  downloads[1].finish()
  await new Promise(setImmediate)
  expect(drawn()).toEqual(['old'])
  expect(dispose).not.toHaveBeenCalled()

  downloads[2].finish()
  await loaded
  expect(drawn()).toEqual(['a', 'b'])
  expect(dispose).toHaveBeenCalled()
})

test('a slow stack that was overtaken is answered but never drawn', async () => {
  const slow = loader.load([image('slow')], true)
  const quick = loader.load([image('quick')], true)
  downloads[1].finish()
  await quick
  downloads[0].finish()
  expect(await slow).toEqual(new Map([['slow', '']]))
  expect(drawn()).toEqual(['quick'])
})

test('a resent or adjusted layer is not downloaded again', async () => {
  const layer = image('a')
  await show(layer)
  const { ready } = loader
  await loader.load([layer], false)
  expect(loader.ready).toBe(ready)
  await loader.load([image('a', { opacity: 0.5 })], false)
  expect(loader.ready[0].layer.opacity).toBe(0.5)
  expect(downloads).toHaveLength(1)
})

test('a missing file fails alone, and is tried again by a flush but not by a drag', async () => {
  const layers = [image('missing'), image('fine')]
  const loaded = loader.load(layers, true)
  downloads[0].fail()
  downloads[1].finish()
  expect([...(await loaded).values()]).toEqual(['No raster "missing"', ''])
  expect(drawn()).toEqual(['fine'])

  await loader.load(layers, false)
  expect(downloads).toHaveLength(2)
  await show(...layers)
  expect(drawn()).toEqual(['missing', 'fine'])
})

test('a reload swaps in new pixels for the same layers', async () => {
  await show(image('a'))
  const [before] = loader.ready
  const reloaded = loader.reload()
  downloads[1].finish()
  await reloaded
  expect(loader.ready[0].layer).toBe(before.layer)
  expect(loader.ready[0].source).not.toBe(before.source)
  expect(before.source.dispose).toHaveBeenCalled()
})

test.each([
  [6, 4096],
  [7, 2048],
  [64, 1024],
])('%i images get %i pixels a side, which fits the budget', async (count, side) => {
  await show(...Array.from({ length: count }, (_, at) => image(`raster ${at}`)))
  expect(downloads.map((download) => download.side)).toEqual(Array(count).fill(side))
  expect((count * side * side * 16) / 3).toBeLessThanOrEqual(GPU_BUDGET_BYTES)
})

test("an impact's map follows the plan one request at a time, and other layers stay", async () => {
  await show(image('parks'), image('impact/sun'), image('impact/flood'))
  const stop = (id) => ({ id, kind: 'stop', u: 0, v: 0 })
  const following = ['a', 'b', 'c'].map((id) =>
    loader.follow(Scenario.parse({ changes: [stop(id)] })),
  )
  expect(downloads).toHaveLength(5)

  for (const download of downloads) download.finish()
  await expect.poll(() => downloads.length).toBe(7)
  for (const download of downloads) download.finish()
  await Promise.all(following)

  void loader.follow(Scenario.parse({ changes: [stop('c')], levelM: 2 }))
  expect(downloads).toHaveLength(8)
})
