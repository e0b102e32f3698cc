import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { UserError } from '@/lib/protocol/problem'
import { replaceFolder } from './replace-folder'
import { scratchFolder } from './testing/features'

const DRAFT = `.lund-${randomUUID()}`
const writing = (file) => (draft) => writeFile(join(draft, file), '')
const failing = () => Promise.reject(new Error('Interrupted'))

/** Makes folders that each hold one file. */
function citiesWith(files) {
  const parent = scratchFolder()
  for (const [name, file] of Object.entries(files)) {
    mkdirSync(join(parent, name))
    writeFileSync(join(parent, name, file), '')
  }
  const contents = () =>
    Object.fromEntries(
      readdirSync(parent).map((name) => [name, readdirSync(join(parent, name)).join()]),
    )
  return { lund: join(parent, 'lund'), contents }
}

test.each([
  ['while writing', { lund: 'good', [DRAFT]: 'half' }],
  ['between the renames', { [`${DRAFT}-previous`]: 'good', [DRAFT]: 'unused' }],
  ['after the renames', { lund: 'good', [`${DRAFT}-previous`]: 'older' }],
])('after a kill %s, even a failed import leaves just the good city', async (_, files) => {
  const { lund, contents } = citiesWith(files)
  await expect(replaceFolder(lund, failing)).rejects.toThrow('Interrupted')
  expect(contents()).toEqual({ lund: 'good' })
})

test("clears its own leftovers, and leaves other cities' and people's folders alone", async () => {
  const others = { [`.lund-east-${randomUUID()}-previous`]: 'east', '.lund-backup': 'mine' }
  const { lund, contents } = citiesWith({
    ...others,
    [`${DRAFT}-previous`]: 'old',
    [DRAFT]: 'half',
  })
  await replaceFolder(lund, writing('new'))
  expect(contents()).toEqual({ ...others, lund: 'new' })
})

test('of two imports at once, the later one wins and the earlier one fails', async () => {
  const { lund, contents } = citiesWith({ lund: 'old' })
  const earlier = replaceFolder(lund, async (draft) => {
    await writing('earlier')(draft)
    await replaceFolder(lund, writing('later'))
  })
  await expect(earlier).rejects.toThrow(UserError)
  expect(contents()).toEqual({ lund: 'later' })
})
