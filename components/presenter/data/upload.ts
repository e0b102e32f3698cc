import { useEffect, useEffectEvent, useState } from 'react'
import {
  COMPANION_FILE,
  DATASET_ROUTE,
  DatasetRefusal,
  DatasetSummary,
  MAX_UPLOAD_BYTES,
  type DatasetOptions,
} from '@/lib/protocol/dataset'
import { parseJson } from '@/lib/protocol/json'

interface NamedFile {
  name: string
}

/** A dataset first, and then the files that describe it. */
export type Bundle<File extends NamedFile> = [File, ...File[]]

const stemOf = ({ name }: NamedFile): string =>
  name.replace(/\.\w+(\.aux\.xml)?$/i, '').toLowerCase()

/** Sorts dropped files into uploads. A world file on its own is sent, to be told what it lacks. */
export function bundlesOf<File extends NamedFile>(files: readonly File[]): Bundle<File>[] {
  const companions = files.filter(({ name }) => COMPANION_FILE.test(name))
  const datasets = files.filter((file) => !companions.includes(file))
  return (datasets.length > 0 ? datasets : companions.slice(0, 1)).map((dataset) => [
    dataset,
    ...companions.filter((file) => file !== dataset && stemOf(file) === stemOf(dataset)),
  ])
}

export const UPLOAD_LIMIT = `${MAX_UPLOAD_BYTES / 2 ** 30} GB`

interface UploadState {
  /** How much has been sent, from 0 to 1, for as long as there is no answer. */
  progress?: number
  /** The latest that was added. It stays while the options change. */
  added?: DatasetSummary
  refusal?: DatasetRefusal
}

/** Sends the files, and sends them again whenever the options change. */
export function useUpload(
  files: readonly File[],
  options: DatasetOptions,
  token: string,
  onAdded: (summary: DatasetSummary) => void,
): UploadState {
  const [state, setState] = useState<UploadState & { options?: DatasetOptions }>({})
  const tell = useEffectEvent(onAdded)
  const isTooLarge = files.reduce((total, { size }) => total + size, 0) > MAX_UPLOAD_BYTES

  useEffect(() => {
    if (isTooLarge) return
    const report = (change: UploadState): void =>
      setState(({ added }) => ({ added, options, ...change }))
    // Only XMLHttpRequest tells how much of a body has gone.
    const request = new XMLHttpRequest()
    request.upload.onprogress = ({ loaded, total }) => report({ progress: loaded / total })
    request.onerror = () =>
      report({ refusal: { error: 'The file could not be read, or the connection was lost.' } })
    request.onload = () => {
      const body = parseJson(request.responseText)
      const added = DatasetSummary.safeParse(body).data
      const error = `The server answered with status ${request.status}.`
      report(added ? { added } : { refusal: DatasetRefusal.safeParse(body).data ?? { error } })
      if (added) tell(added)
    }
    request.open('POST', DATASET_ROUTE)
    request.setRequestHeader('Authorization', `Bearer ${token}`)
    request.send(formOf(files, options))
    return () => request.abort()
  }, [files, options, token, isTooLarge])

  if (isTooLarge) {
    return {
      refusal: {
        error: `It is over ${UPLOAD_LIMIT}. Add it on the server, with “kupol dataset add”.`,
      },
    }
  }
  return state.options === options ? state : { added: state.added, progress: 0 }
}

function formOf(files: readonly File[], options: DatasetOptions): FormData {
  const form = new FormData()
  for (const [name, value] of Object.entries(options))
    if (value !== undefined) form.append(name, String(value))
  for (const file of files) form.append('file', file)
  return form
}
