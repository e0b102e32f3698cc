// All work whose cost grows with a show's size. It runs in the show process.
import { stagedShow } from '@/lib/authoring/staged-show'
import { decodeText } from '@/lib/protocol/decode-text'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import { MAX_SHOW_BYTES } from '@/lib/protocol/show-library'
import { bytesOf, type ByteChunks, type PipeMessage } from './channel'
import { pack } from './packed-show'
import { forAuthor } from './problems'
import { readShow, unread, type Inspection, type ReadShow } from './read-show'
import { causeOf, ShowRefusal, SIZE_LIMIT, tooLargeToSave, unreadable } from './refusal'
import { ShowFolder } from './show-folder'
import { nameOfFile } from './show-names'
import { writeShow } from './write-show'

export interface ShowJobInputs {
  /** `known` is the revision that the server has already. */
  read: { known: string | undefined; wantsContent: boolean }
  /** The show is attached. `revision` is the one that it started from, or `null` for a new one. */
  save: { revision: string | null }
  /** A file that could not be read has no revision to check. It is kept, like any other. */
  delete: { revision?: string }
}

/** With an inspection come attachments: the content as JSON, and then the packed show's pieces. */
export interface ShowJobResults {
  /** Nothing if there is no such file. */
  read: { inspection?: Inspection; isUnchanged?: boolean }
  save: { inspection: Inspection; keptAs: string | null }
  delete: { keptAs: string }
}

export type ShowJobKind = keyof ShowJobInputs

export interface ShowJob<Kind extends ShowJobKind = ShowJobKind> {
  kind: Kind
  folder: string
  file: string
  /** Names the files that are kept. */
  date: number
  order: ShowJobInputs[Kind]
}

export type ShowJobOutcome =
  { result: ShowJobResults[ShowJobKind] } | { refusal: Pick<ShowRefusal, 'reason' | 'message'> }

type ShowJobHandler<Kind extends ShowJobKind> = (
  folder: ShowFolder,
  file: string,
  order: ShowJobInputs[Kind],
  attachments: ByteChunks[],
) => PipeMessage<ShowJobResults[Kind]> | Promise<PipeMessage<ShowJobResults[Kind]>>

const HANDLERS: { [Kind in ShowJobKind]: ShowJobHandler<Kind> } = {
  read(folder, file, { known, wantsContent }) {
    const stored = folder.read(file)
    if (!stored) return { head: {}, attachments: [] }
    const isUnchanged = stored.bytes !== undefined && stored.revision === known
    if (isUnchanged && !wantsContent) return { head: { isUnchanged }, attachments: [] }

    const read: ReadShow = stored.bytes
      ? readShow(stored.bytes)
      : { inspection: unread(`The file is over ${SIZE_LIMIT}.`), content: null }
    return {
      head: { inspection: read.inspection, isUnchanged },
      attachments: [wantsContent ? jsonOf(read) : [], ...(isUnchanged ? [] : piecesOf(read, file))],
    }
  },

  async save(folder, file, { revision }, [body = []]) {
    const content = playableContent(nameOfFile(file), bytesOf(body))
    const old = folder.expect(file, revision)
    if (old && !old.bytes) throw new ShowRefusal('conflict', `${file} is over ${SIZE_LIMIT}.`)
    const oldText = old?.bytes && decodeText(old.bytes)
    const { text, losesWriting } = writeShow(content, oldText)
    const bytes = Buffer.from(text)
    if (bytes.length > MAX_SHOW_BYTES) throw tooLargeToSave()

    // Before the file changes, so that a show which proves too much for this process is not saved.
    const read = readShow(bytes)
    const attachments = [jsonOf(read), ...piecesOf(read, file)]
    const losesAny = losesWriting || oldText?.includes('\ufffd')
    const keptAs = old?.bytes && losesAny ? await folder.keepCopy(file, old.bytes) : null
    await folder.replace(file, bytes, () => folder.expect(file, revision))
    return { head: { inspection: read.inspection, keptAs }, attachments }
  },

  async delete(folder, file, { revision }) {
    if (revision !== undefined) folder.expect(file, revision)
    return { head: { keptAs: await folder.putAway(file) }, attachments: [] }
  },
}

export async function doJob<Kind extends ShowJobKind>({
  head: { kind, folder, file, date, order },
  attachments,
}: PipeMessage<ShowJob<Kind>>): Promise<PipeMessage<ShowJobOutcome>> {
  try {
    const done = await HANDLERS[kind](new ShowFolder(folder, () => date), file, order, attachments)
    return { ...done, head: { result: done.head } }
  } catch (error) {
    const { reason, message } = refusalFor(error, kind)
    return { head: { refusal: { reason, message } }, attachments: [] }
  }
}

function refusalFor(error: unknown, kind: ShowJobKind): ShowRefusal {
  if (error instanceof ShowRefusal) return error
  const isFromDisk = error instanceof Error && 'syscall' in error
  if (!isFromDisk)
    return new ShowRefusal('unplayable', `Kupol failed on this show. ${causeOf(error)}`)
  if (kind === 'read') return unreadable('The file', error)
  return new ShowRefusal('unwritable', `The shows folder cannot be written to. ${causeOf(error)}`)
}

/** A show that cannot run is refused, since it may replace the one on stage. */
function playableContent(name: string, body: Buffer): JsonObject {
  const { show, content, inspection } = readShow(body)
  if (show && isJsonObject(content)) return content
  const { listed, count } = inspection.problems
  const fatalOnes = listed.filter(({ fatal }) => fatal)
  const isAllListed = fatalOnes.length < listed.length
  const problems = { listed: fatalOnes, count: isAllListed ? fatalOnes.length : count }
  throw new ShowRefusal('unplayable', forAuthor(name, problems).join('\n'))
}

const jsonOf = ({ content }: ReadShow): ByteChunks => [Buffer.from(JSON.stringify(content))]

function piecesOf({ show }: ReadShow, file: string): ByteChunks[] {
  return show ? pack(stagedShow(show, nameOfFile(file))) : []
}
