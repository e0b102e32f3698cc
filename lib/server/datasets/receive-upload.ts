import { createWriteStream } from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import busboy from 'busboy'
import { megabytes } from '@/lib/city/wording'
import { errorMessage } from '@/lib/protocol/problem'
import { HttpError, type Exchange } from '@/lib/server/http/exchange'
import { safeFileName } from './dataset-names'

const LIMITS = { files: 12, fields: 20, fieldSize: 8192 }

export interface Upload {
  paths: string[]
  fields: Record<string, string>
}

/** Streams a form's files into an empty folder, under names that cannot lead out of it. */
export function receiveUpload(
  { request, response }: Exchange,
  folder: string,
  maxBytes: number,
): Promise<Upload> {
  const upload: Upload = { paths: [], fields: {} }
  const writes: Promise<void>[] = []
  const tooLarge = new HttpError(413, `An upload can be at most ${megabytes(maxBytes)}.`)

  return new Promise<Upload>((resolve, reject) => {
    if (Number(request.headers['content-length']) > maxBytes) throw tooLarge
    const form = openForm()
    function fail(error: HttpError): void {
      reject(error)
      request.unpipe(form)
      form.destroy()
    }

    let size = 0
    request.on('data', (chunk: Buffer) => (size += chunk.length) > maxBytes && fail(tooLarge))
    request.on('error', () => fail(new HttpError(400, 'The upload was cut short.')))
    form.on('error', (error) =>
      fail(new HttpError(400, `The upload is damaged: ${errorMessage(error)}.`)),
    )
    form.on('filesLimit', () =>
      fail(new HttpError(400, `An upload can have ${LIMITS.files} files at most.`)),
    )
    form.on('field', (name, value) => value && (upload.fields[name] = value))
    form.on('file', (_, file, { filename }) => {
      const path = join(folder, safeFileName(filename ?? ''))
      upload.paths.push(path)
      const write = pipeline(file, createWriteStream(path, { flags: 'wx' }))
      writes.push(write.catch((error: unknown) => fail(cannotStore(error))))
    })
    form.on('close', () => void Promise.all(writes).then(() => resolve(upload)))
    request.pipe(form)
  }).catch(async (error: unknown) => {
    response.setHeader('connection', 'close')
    await Promise.all(writes)
    throw error
  })

  function openForm(): busboy.Busboy {
    try {
      return busboy({ headers: request.headers, limits: LIMITS, defParamCharset: 'utf8' })
    } catch {
      throw new HttpError(415, 'Send the files as multipart/form-data.')
    }
  }
}

function cannotStore(error: unknown): HttpError {
  const { code } = error as NodeJS.ErrnoException
  if (code === 'EEXIST') return new HttpError(400, 'Two of the files have the same name.')
  if (code === 'ENAMETOOLONG') return new HttpError(400, 'The name of a file is too long.')
  return code
    ? new HttpError(507, `The upload cannot be stored (${code}).`)
    : new HttpError(400, 'The upload was cut short.')
}
