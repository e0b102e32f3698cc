import { createWriteStream } from 'node:fs'
import { join } from 'node:path'
import { Transform } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import busboy from 'busboy'
import { megabytes } from '@/lib/city/wording'
import { errorMessage } from '@/lib/protocol/problem'
import { asSystemFailure, errorCode } from '@/lib/protocol/system-error'
import { giveWay } from '@/lib/server/slices'
import { extendBodyTime, HttpError, type Exchange } from './exchange'

const OTHER_PARTS = 52

interface UploadRules {
  /** An empty one. */
  folder: string
  maxBytes: number
  mostFiles: number
  /** Must give a name that cannot lead out of the folder. */
  storedName: (sentAs: string) => string
  /** Leaves the folders in the names that files were sent as. */
  keepsFolders?: boolean
}

interface ReceivedUpload {
  files: { path: string; sentAs: string }[]
  fields: Record<string, string>
}

/** Streams a form's files into a folder. */
export function receiveUpload(
  { request, response }: Exchange,
  { folder, maxBytes, mostFiles, storedName, keepsFolders }: UploadRules,
): Promise<ReceivedUpload> {
  const upload: ReceivedUpload = { files: [], fields: {} }
  const limits = { files: mostFiles, fields: 20, fieldSize: 8192, parts: mostFiles + OTHER_PARTS }
  const writes: Promise<void>[] = []
  const tooLarge = new HttpError(413, `An upload can be at most ${megabytes(maxBytes)}.`)

  return new Promise<ReceivedUpload>((resolve, reject) => {
    if (Number(request.headers['content-length']) > maxBytes) throw tooLarge
    if (request.destroyed) throw new HttpError(400, 'The upload was cut short.')
    const form = openForm()
    const paced = inSlices()
    function fail(error: Error): void {
      reject(error)
      request.unpipe(paced)
      paced.unpipe(form)
      form.destroy()
    }

    let size = 0
    request.on('data', (chunk: Buffer) => (size += chunk.length) > maxBytes && fail(tooLarge))
    request.on('data', () => extendBodyTime(request))
    request.on('error', () => fail(new HttpError(400, 'The upload was cut short.')))
    form.on('error', (error) =>
      fail(new HttpError(400, `The upload is damaged: ${errorMessage(error)}.`)),
    )
    form.on('filesLimit', () =>
      fail(new HttpError(400, `An upload can have ${limits.files} files at most.`)),
    )
    form.on('partsLimit', () =>
      fail(new HttpError(400, `An upload must have fewer than ${limits.parts} parts.`)),
    )
    form.on('field', (name, value) => value && (upload.fields[name] = value))
    form.on('file', (_, file, { filename: sentAs = '' }) => {
      const path = join(folder, storedName(sentAs))
      upload.files.push({ path, sentAs })
      const write = pipeline(file, createWriteStream(path, { flags: 'wx' }))
      writes.push(write.catch((error: unknown) => fail(cannotStore(error))))
    })
    form.on('close', () => void Promise.all(writes).then(() => resolve(upload)))
    request.pipe(paced).pipe(form)
  }).catch(async (error: unknown) => {
    response.setHeader('connection', 'close')
    await Promise.all(writes)
    throw error
  })

  function openForm(): busboy.Busboy {
    try {
      return busboy({
        headers: request.headers,
        limits,
        preservePath: keepsFolders,
        defParamCharset: 'utf8',
      })
    } catch {
      throw new HttpError(415, 'Send the files as multipart/form-data.')
    }
  }
}

/** Only a file's own bytes wait for the disk. Anything else would be parsed as fast as it comes. */
function inSlices(): Transform {
  return new Transform({
    transform: (chunk, _, done) => void Promise.resolve(giveWay()).then(() => done(null, chunk)),
  })
}

function cannotStore(error: unknown): Error {
  const code = errorCode(error)
  if (code === 'EEXIST') return new HttpError(400, 'Two of the files have the same name.')
  if (code === 'ENAMETOOLONG') return new HttpError(400, 'The name of a file is too long.')
  const isOfDisk = error instanceof Error && 'syscall' in error
  if (!isOfDisk) return new HttpError(400, 'The upload was cut short.')
  return asSystemFailure(error) ?? new HttpError(507, `The upload cannot be stored (${code}).`)
}
