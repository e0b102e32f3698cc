import { useEffect, useEffectEvent, useRef, useState } from 'react'
import { sendForm } from '@/components/presenter/data/send-form'
import { fetchWithToken } from '@/components/presenter/use-fetched'
import type { Presenter } from '@/components/presenter/use-presenter'
import {
  CITY_IMPORT_ROUTES,
  CITY_UPLOAD_LIMITS,
  CityImportState,
  type CityImport,
  type CityKeeping,
  type CityOrder,
} from '@/lib/protocol/city-import'
import { ApiError } from '@/lib/protocol/content'
import { errorMessage } from '@/lib/protocol/problem'
import { bytesOf, inBatches, type PickedFile } from './picked-files'

export const CITY_LIMIT = `${CITY_UPLOAD_LIMITS.bytes / 2 ** 30} GB`
const TOO_MUCH =
  `That is over ${CITY_LIMIT} or ${CITY_UPLOAD_LIMITS.files.toLocaleString('en')} files. ` +
  'Add only the files that cover your district.'
const POLL_MS = 400

/** The server's import, and what this dashboard can do about it. */
export interface CityImporting {
  draft: CityImport | null
  /** How much of an upload has gone, while there is one. */
  sent?: number
  /** Why the last thing that was asked for could not be done. */
  failure?: string
  /** A request is on its way. */
  isBusy: boolean
  isOpen: boolean
  /** Changes whenever an import ends, and so the list of cities may have. */
  ended: number
  setOpen: (isOpen: boolean) => void
  add: (files: PickedFile[] | Promise<PickedFile[]>) => void
  run: (order: CityOrder) => void
  stop: () => void
  keep: (keeping: CityKeeping) => void
  discard: () => void
}

export function useCityImport({ token, status }: Presenter): CityImporting {
  const [draft, setDraft] = useState<CityImport | null>(null)
  const [sent, setSent] = useState<number>()
  const [failure, setFailure] = useState<string>()
  const [isBusy, setBusy] = useState(false)
  const [isOpen, setOpen] = useState(false)
  const [ended, setEnded] = useState(0)
  const uploads = useRef({ queue: Promise.resolve(), cancel: new AbortController() })
  /** A look that was overtaken by a change would bring back what was before it. */
  const changes = useRef(0)

  function take(answer: unknown): CityImport | null {
    const state = CityImportState.safeParse(answer).data
    if (!state) throw new Error(ApiError.safeParse(answer).data?.error ?? 'The answer was garbled.')
    changes.current++
    setDraft(state.import)
    return state.import
  }

  async function ask(method: string, route: string, id?: string, body?: object): Promise<unknown> {
    const change = { method, body: body && JSON.stringify(body) }
    return (await fetchWithToken(id ? `${route}?id=${id}` : route, token, {}, change)).json()
  }

  async function look(): Promise<void> {
    const before = changes.current
    const answer = await ask('GET', CITY_IMPORT_ROUTES.draft).catch(() => undefined)
    const state = CityImportState.safeParse(answer).data
    if (state && before === changes.current) setDraft(state.import)
  }

  function command(work: () => Promise<unknown>): void {
    setBusy(true)
    setFailure(undefined)
    void work()
      .then((answer) => {
        if (take(answer)) return
        setOpen(false)
        setEnded((before) => before + 1)
      })
      .catch((error: unknown) => (setFailure(errorMessage(error)), look()))
      .finally(() => setBusy(false))
  }

  async function upload(files: PickedFile[], signal: AbortSignal): Promise<void> {
    if (signal.aborted) return
    if (files.length === 0) throw new Error('There are no files in that.')
    const total = bytesOf(files)
    if (total > CITY_UPLOAD_LIMITS.bytes || files.length > CITY_UPLOAD_LIMITS.files)
      throw new Error(TOO_MUCH)
    setSent(0)
    const { draft: route, files: filesRoute } = CITY_IMPORT_ROUTES
    const own = take(await ask('GET', route)) ?? take(await ask('POST', route))

    let [done, left] = [0, files.length]
    for (const batch of inBatches(files)) {
      if (signal.aborted) return
      const form = new FormData()
      for (const { name, file } of batch) form.append('file', file, name)
      const onProgress = (share: number): void =>
        setSent((done + share * bytesOf(batch)) / (total || 1))
      const url = `${filesRoute}?id=${own?.id}&left=${left}`
      const answer = await sendForm(url, form, { token, signal, onProgress })
      if (!signal.aborted) take(answer)
      done += bytesOf(batch)
      left -= batch.length
    }
  }

  function add(files: PickedFile[] | Promise<PickedFile[]>): void {
    const { queue, cancel } = uploads.current
    setOpen(true)
    setFailure(undefined)
    uploads.current.queue = Promise.all([files, queue])
      .then(([picked]) => upload(picked, cancel.signal))
      .catch((error: unknown) => setFailure(errorMessage(error)))
      .finally(() => setSent(undefined))
  }

  function discard(): void {
    uploads.current.cancel.abort()
    uploads.current.cancel = new AbortController()
    command(async () => {
      // An upload that has only just begun may yet open an import.
      await uploads.current.queue
      const id = draft?.id ?? take(await ask('GET', CITY_IMPORT_ROUTES.draft))?.id
      return id ? ask('DELETE', CITY_IMPORT_ROUTES.draft, id) : { import: null }
    })
  }

  const [isOnline, isRunning] = [status.state === 'connected', draft?.stage.name === 'running']
  const lookAgain = useEffectEvent(look)
  useEffect(() => {
    if (!isOnline) return
    let timer: ReturnType<typeof setTimeout> | undefined
    let isFollowing = isRunning
    async function follow(): Promise<void> {
      await lookAgain()
      if (isFollowing) timer = setTimeout(() => void follow(), POLL_MS)
    }
    void follow()
    return () => {
      isFollowing = false
      clearTimeout(timer)
    }
  }, [isOnline, isRunning, isOpen])

  return {
    draft,
    sent,
    failure,
    isBusy,
    isOpen,
    ended,
    setOpen,
    add,
    discard,
    run: (order) => command(() => ask('PUT', CITY_IMPORT_ROUTES.draft, draft?.id, order)),
    stop: () => command(() => ask('POST', CITY_IMPORT_ROUTES.stop, draft?.id)),
    keep: (keeping) => command(() => ask('POST', CITY_IMPORT_ROUTES.keep, draft?.id, keeping)),
  }
}
