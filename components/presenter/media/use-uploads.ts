import { useEffect, useEffectEvent, useRef, useState } from 'react'
import type { PickedFile } from '@/components/presenter/data/city/picked-files'
import { sendForm } from '@/components/presenter/data/send-form'
import { parseJson } from '@/lib/protocol/json'
import { MEDIA_ROUTES, MediaInfo, UploadRefusal, type UploadQuery } from '@/lib/protocol/media'

export interface MediaUpload extends PickedFile, Pick<UploadQuery, 'ifTaken'> {
  id: number
  /** How much has gone, from 0 to 1. Missing while it waits for its turn. */
  progress?: number
  refusal?: UploadRefusal
}

export interface MediaUploads {
  list: MediaUpload[]
  /** The one that is on its way. */
  current: MediaUpload | undefined
  add: (files: PickedFile[]) => void
  retry: (id: number, ifTaken: UploadQuery['ifTaken']) => void
  /** Also stops one that is under way. */
  dismiss: (id: number) => void
}

/** Sends files one after another. One that is refused waits for the presenter, and holds up no other. */
export function useUploads(token: string, onAdded: (info: MediaInfo) => void): MediaUploads {
  const [list, setList] = useState<MediaUpload[]>([])
  const lastId = useRef(0)
  const dismiss = (id: number): void => setList((all) => all.filter((each) => each.id !== id))
  const change = (id: number, fields: Partial<MediaUpload>): void =>
    setList((all) => all.map((each) => (each.id === id ? { ...each, ...fields } : each)))

  const due = list.filter(({ refusal }) => !refusal)
  const current = due.find(({ progress }) => progress !== undefined) ?? due[0]
  const sendCurrent = useEffectEvent((signal: AbortSignal) => {
    if (!current) return
    const onProgress = (progress: number): void => change(current.id, { progress })
    void send(current, token, signal, onProgress).then((answer) => {
      if (signal.aborted) return
      const added = MediaInfo.safeParse(answer).data
      const refusal = UploadRefusal.safeParse(answer).data ?? { error: 'The answer was garbled.' }
      if (!added) return change(current.id, { refusal, progress: undefined })
      dismiss(current.id)
      onAdded(added)
    })
  })

  const currentId = current?.id
  useEffect(() => {
    if (currentId === undefined) return
    const sending = new AbortController()
    const { signal } = sending
    window.addEventListener('beforeunload', (event) => event.preventDefault(), { signal })
    sendCurrent(signal)
    return () => sending.abort()
  }, [currentId])

  return {
    list,
    current,
    add(files) {
      const more = files.map((file) => ({ ...file, id: ++lastId.current }))
      setList((all) => [...all, ...more])
    },
    retry: (id, ifTaken) => change(id, { ifTaken, refusal: undefined }),
    dismiss,
  }
}

/** It asks first, since a browser that is sending a film does not listen for a refusal. */
async function send(
  { file, name, ifTaken }: MediaUpload,
  token: string,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<unknown> {
  const query = new URLSearchParams({ name, bytes: String(file.size), ...(ifTaken && { ifTaken }) })
  const url = `${MEDIA_ROUTES.upload}?${query}`
  const headers = { authorization: `Bearer ${token}` }
  const verdict = await fetch(url, { headers, signal }).catch(() => undefined)
  if (!verdict) return { error: 'The server cannot be reached.' }
  if (!verdict.ok) return parseJson(await verdict.text().catch(() => ''))

  const form = new FormData()
  form.append('file', file)
  onProgress(0)
  return sendForm(url, form, { token, signal, onProgress })
}
