import { useEffect, useEffectEvent, useState } from 'react'
import { companionsOf, type NamedFile } from '@/lib/protocol/companions'
import { ApiError } from '@/lib/protocol/content'
import {
  DATASET_ROUTE,
  DatasetRefusal,
  DatasetSummary,
  MAX_UPLOAD_BYTES,
  type DatasetOptions,
} from '@/lib/protocol/dataset'
import { sendForm } from './send-form'

/** A dataset first, and then the files that describe it. */
export type Bundle<File extends NamedFile> = [File, ...File[]]

/** Sorts dropped files into uploads. A world file on its own is sent, to be told what it lacks. */
export function bundlesOf<File extends NamedFile>(files: readonly File[]): Bundle<File>[] {
  const bundles = [...companionsOf(files)].map(([data, more]): Bundle<File> => [data, ...more])
  const [first] = files
  return bundles.length > 0 || !first ? bundles : [[first]]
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
    const sending = new AbortController()
    const { signal } = sending
    const onProgress = (progress: number): void => report({ progress })
    void sendForm(DATASET_ROUTE, formOf(files, options), { token, signal, onProgress }).then(
      (body) => {
        if (signal.aborted) return
        const added = DatasetSummary.safeParse(body).data
        const error = ApiError.safeParse(body).data?.error ?? 'The answer was garbled.'
        report(added ? { added } : { refusal: DatasetRefusal.safeParse(body).data ?? { error } })
        if (added) tell(added)
      },
    )
    return () => sending.abort()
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
