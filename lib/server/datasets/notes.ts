import { readFile, stat } from 'node:fs/promises'
import { DATASET_NOTE_ENDING, DatasetNote } from '@/lib/protocol/dataset'
import { decodeText } from '@/lib/protocol/decode-text'
import { parseJson } from '@/lib/protocol/json'
import { unlessMissing } from '@/lib/protocol/system-error'

/** Many times what the longest legend takes. */
const MAX_BYTES = 64 * 1024

/** A dataset with no note, or with a broken one, is a plain picture. */
export async function readNote(dataset: string): Promise<DatasetNote | undefined> {
  const path = dataset + DATASET_NOTE_ENDING
  const stats = await stat(path).catch(unlessMissing)
  if (!stats?.isFile() || stats.size > MAX_BYTES) return undefined
  const bytes = await readFile(path).catch(unlessMissing)
  return bytes && DatasetNote.safeParse(parseJson(decodeText(bytes))).data
}
