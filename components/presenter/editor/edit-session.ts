import * as z from 'zod'
import { readStored, writeStored } from '@/components/ui/storage'
import { toDraft, type Draft } from '@/lib/authoring/draft'
import { tidy } from '@/lib/authoring/tidy'
import { withText } from '@/lib/authoring/translations'
import { fieldName, isSameJson, type JsonPath } from '@/lib/authoring/values'
import { isJsonObject, parseJson } from '@/lib/protocol/json'
import { Listeners } from '@/lib/protocol/listeners'
import { errorMessage } from '@/lib/protocol/problem'
import type { StoredShow } from '@/lib/protocol/show-library'
import { localize } from '@/lib/protocol/text'
import { hasStatus, type ShowApi } from './show-api'

export interface SessionState {
  /** The file as it was last seen: `null` if it is gone, and missing until that is known. */
  file?: StoredShow | null
  /** Missing if the file is too broken for a form. */
  history?: History<Draft> | undefined
  /** The revision that the draft started from. */
  revision: string
  isUnsaved: boolean
  isSaving: boolean
  error: string
  /** Where the latest save put a copy of the hand-written file. */
  keptAs: string | null
}

type SaveOutcome = 'saved' | 'conflict' | 'failed'

/** The server adds `$schema` to a file that lacks it, which changes nothing in the show. */
function isSameShow(a: unknown, b: unknown): boolean {
  if (!isJsonObject(a) || !isJsonObject(b)) return false
  return isSameJson(tidy({ ...a, $schema: undefined }), tidy({ ...b, $schema: undefined }))
}

/** One show being edited: its draft, undo, and what has happened to its file meanwhile. */
export class EditSession {
  private state: SessionState
  /** What the file held at `revision`. Unknown for work from before a reload. */
  private base: unknown
  /** Lets a slow answer see that it has been overtaken. */
  private requests = 0
  private readonly listeners = new Listeners()

  constructor(
    private readonly api: ShowApi,
    readonly name: string,
  ) {
    const work = recallWork(name)
    this.state = {
      history: work && startHistory(work.draft),
      revision: work?.revision ?? '',
      isUnsaved: work !== undefined,
      isSaving: false,
      error: '',
      keptAs: null,
    }
  }

  readonly snapshot = (): SessionState => this.state

  readonly subscribe = this.listeners.add

  readonly edit = (draft: Draft, typedAt?: JsonPath): void =>
    this.step((history) => changed(history, draft, typedAt))
  readonly undo = (): void => this.step(undone)
  readonly redo = (): void => this.step(redone)
  readonly refuse = (error: string): void => this.update({ error })
  readonly dismiss = (): void => this.update({ error: '', keptAs: null })

  /** Follows the file, unless that would take away unsaved work. */
  async refresh(): Promise<void> {
    if (this.state.isSaving) return
    const request = ++this.requests
    try {
      const file = await this.readFile()
      if (request !== this.requests) return
      const { history, isUnsaved, revision } = this.state
      const isOurs = file?.revision === revision || isSameShow(file?.content, history?.present)
      this.update({ file })
      if (file && isOurs) this.rebase(file)
      else if (!isUnsaved) this.startOver()
    } catch (error) {
      if (!this.state.history) this.update({ error: errorMessage(error) })
    }
  }

  async save(): Promise<SaveOutcome> {
    const { history, revision, isSaving, isUnsaved } = this.state
    if (!history || isSaving) return 'failed'
    if (!isUnsaved) return 'saved'
    this.requests++
    this.update({ isSaving: true, error: '' })
    try {
      const file = await this.api.save(this.name, revision, history.present)
      this.update({ isSaving: false, file, keptAs: file.keptAs })
      this.rebase(file)
      return 'saved'
    } catch (error) {
      const isConflict = hasStatus(error, 412)
      const reason = `Not saved: ${errorMessage(error)} Your changes are kept in this browser.`
      this.update({ isSaving: false, error: isConflict ? '' : reason })
      if (!isConflict) return 'failed'
      // The other change may be this same save, whose answer got lost.
      await this.refresh()
      return this.state.isUnsaved ? 'conflict' : 'saved'
    }
  }

  /** Saves the draft as a show of its own, and returns its name. */
  async saveAsNew(): Promise<string | undefined> {
    const draft = this.state.history?.present
    if (!draft) return undefined
    const { languages } = draft
    const title = localize(draft.title, languages) + (this.state.file ? ' (my version)' : '')
    const titled = { ...draft, title: withText(draft.title, languages[0] ?? '', title, languages) }
    try {
      const file = await this.api.create(title, titled)
      // The name of a deleted show is free again.
      if (file.name === this.name) this.update({ file })
      this.startOver()
      return file.name
    } catch (error) {
      this.update({ error: `Not saved: ${errorMessage(error)}` })
      return undefined
    }
  }

  /** Goes back to the file. This too can be undone. */
  discard(): void {
    const { file } = this.state
    const draft = toDraft(file?.content)
    if (!file || !draft) return this.startOver()
    this.rebase(file)
    this.edit(draft)
  }

  private readFile(): Promise<StoredShow | null> {
    return this.api.read(this.name).catch((error: unknown) => {
      if (hasStatus(error, 404)) return null
      throw error
    })
  }

  private startOver(): void {
    const { file } = this.state
    const draft = toDraft(file?.content)
    this.base = file?.content
    rememberWork(this.name, null)
    this.update({
      history: draft && startHistory(draft),
      revision: file?.revision ?? '',
      isUnsaved: false,
      error: '',
    })
  }

  private rebase(file: StoredShow): void {
    this.base = file.content
    this.update({ revision: file.revision })
    this.step((history) => ({ ...history, typingAt: undefined }))
  }

  private step(move: (history: History<Draft>) => History<Draft>): void {
    if (!this.state.history) return
    const history = move(this.state.history)
    const isUnsaved = !isSameShow(history.present, this.base)
    const work = { draft: history.present, revision: this.state.revision }
    rememberWork(this.name, isUnsaved ? work : null)
    this.update({ history, isUnsaved, error: '' })
  }

  private update(change: Partial<SessionState>): void {
    this.state = { ...this.state, ...change }
    this.listeners.tell()
  }
}

const MOST_STEPS = 200

export interface History<Value> {
  past: Value[]
  present: Value
  future: Value[]
  /** Where the latest change was typed, and so may be carried on. */
  typingAt?: string | undefined
}

const startHistory = <Value>(present: Value): History<Value> => ({
  past: [],
  present,
  future: [],
})

function changed<Value>(old: History<Value>, present: Value, typedAt?: JsonPath): History<Value> {
  const typingAt = typedAt && fieldName(typedAt)
  const goesOn = typingAt !== undefined && typingAt === old.typingAt
  const past = goesOn ? old.past : [...old.past, old.present].slice(-MOST_STEPS)
  return { past, present, future: [], typingAt }
}

function undone<Value>(old: History<Value>): History<Value> {
  const present = old.past.at(-1)
  if (present === undefined) return old
  return { past: old.past.slice(0, -1), present, future: [old.present, ...old.future] }
}

function redone<Value>(old: History<Value>): History<Value> {
  const [present, ...future] = old.future
  return present === undefined ? old : { past: [...old.past, old.present], present, future }
}

interface UnsavedDraft {
  draft: Draft
  /** The revision of the file that it started from. */
  revision: string
}

const StoredWork = z.object({ draft: z.unknown(), revision: z.string() })

const keyOf = (name: string): string => `draft.${name}`

export const hasUnsavedWork = (name: string): boolean => readStored(keyOf(name)) !== null

function recallWork(name: string): UnsavedDraft | undefined {
  const stored = StoredWork.safeParse(parseJson(readStored(keyOf(name)) ?? '')).data
  const draft = toDraft(stored?.draft)
  return stored && draft && { draft, revision: stored.revision }
}

/** Stores the draft of a show, or with `null` forgets it. */
export function rememberWork(name: string, work: UnsavedDraft | null): void {
  writeStored(keyOf(name), work && JSON.stringify(work))
}
