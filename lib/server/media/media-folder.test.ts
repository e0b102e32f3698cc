import { join } from 'node:path'
import { expect, it } from 'vitest'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { listFolder } from './media-folder'
import { writeMedia } from './testing/sample-files'

it('lists a name once that the disk has in two Unicode forms', async () => {
  const root = temporaryFolder()
  for (const form of ['NFC', 'NFD']) writeMedia(root, 'älv.png'.normalize(form), form)
  expect(await listFolder(join(root, 'media'))).toMatchObject([{ name: 'älv.png' }])
})
