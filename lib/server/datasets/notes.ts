import { readFile } from 'node:fs/promises'
import { DATASET_NOTE_ENDING, DatasetNote } from '@/lib/protocol/dataset'
import { decodeText } from '@/lib/protocol/decode-text'
import { parseJson } from '@/lib/protocol/json'

/** A dataset with no note, or with a broken one, is a plain picture. */
export async function readNote(dataset: string): Promise<DatasetNote | undefined> {
  const bytes = await readFile(dataset + DATASET_NOTE_ENDING).catch(() => undefined)
  return bytes && DatasetNote.safeParse(parseJson(decodeText(bytes))).data
}
