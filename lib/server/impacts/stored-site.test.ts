import { join } from 'node:path'
import { expect, test } from 'vitest'
import { siteOf } from '@/lib/city/site'
import { Site } from '@/lib/plan/site'
import { packageWith } from '@/lib/server/testing/test-package'
import { indexElsewhere } from './stored-site'
import { coastalCity } from './testing/stored-city'

test('a site that another process has indexed finds the same buildings', async () => {
  const arrays = siteOf(coastalCity())
  const root = await packageWith('lib/server/impacts/site-process.ts')
  const indexes = await indexElsewhere(arrays, join(root, 'dist/site-process.js'))
  expect(indexes.buildings).toBeInstanceOf(ArrayBuffer)
  const box = { minX: -100, minZ: -100, maxX: 100, maxZ: 100 }
  const found = new Site(arrays, indexes).buildingsIn(box)
  expect([found.length, found]).toEqual([6, new Site(arrays).buildingsIn(box)])
  expect(await indexElsewhere(arrays, join(root, 'missing.js'))).toBeUndefined()
})
