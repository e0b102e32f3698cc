import { fork, type ChildProcess } from 'node:child_process'
import { hostname } from 'node:os'
import * as z from 'zod'
import { LastError, type Link, type Viewer } from '@/lib/links/link'
import type { LinkStatus } from '@/lib/protocol/links'
import type { StreamName } from '@/lib/protocol/live'
import { errorMessage } from '@/lib/protocol/problem'
import type { NdiReport } from './receivers'
import { findSource, splitSource } from './source-names'

/** What the server tells the receiving process. */
export const NdiCommand = z.object({ wanted: z.array(z.string()) })

export interface NdiOptions {
  /** The script of the receiving process. */
  program: string
  /** Where the runtime may be. */
  candidates: () => string[]
  /** Computers to ask for their sources, besides those that announce them. */
  addresses: readonly string[]
  date: () => number
  retryMs?: number
}

const RETRY_MS = 5000
/** How long sources take to be found after a start, and to send their first frame. */
const DISCOVERY_MS = 3000
const MOST_SOURCES = 8
const MOST_NAMED = 5

interface SourceSubscription {
  name: StreamName
  viewer: Viewer
  source?: string
}

/** Keeps the receiving process running, and passes each source's frames to those who show it. */
export class NdiLink implements Link {
  private child?: ChildProcess
  private sources?: string[]
  private failure?: string
  private isDiscovering = true
  private readonly watches = new Set<SourceSubscription>()
  /** A still source may not send another for a long time. */
  private readonly latest = new Map<string, Buffer>()
  private readonly lastError: LastError
  private timer?: ReturnType<typeof setTimeout>

  constructor(private readonly options: NdiOptions) {
    this.lastError = new LastError(options.date)
    this.start()
  }

  get streams(): StreamName[] {
    return this.sources?.map(splitSource) ?? []
  }

  get status(): LinkStatus {
    const { length } = this.streams
    const found = `${length || 'No'} ${length === 1 ? 'source' : 'sources'} found`
    return {
      name: 'NDI',
      state: this.failure ? 'failed' : length > 0 ? 'connected' : 'waiting',
      detail: this.failure ? 'Not receiving' : `${found}, ${this.latest.size} on show`,
      lastError: this.lastError.latest,
    }
  }

  /** Returns the function that stops it. */
  watch(name: StreamName, viewer: Viewer): () => void {
    const watch: SourceSubscription = { name, viewer }
    this.watches.add(watch)
    this.match()
    const frame = watch.source && this.latest.get(watch.source)
    if (frame) viewer.frame(frame)
    return () => {
      this.watches.delete(watch)
      this.match()
    }
  }

  close(): void {
    clearTimeout(this.timer)
    this.child?.removeAllListeners('close').kill('SIGKILL')
  }

  private start(): void {
    try {
      this.launch()
    } catch (error) {
      this.stopped(`The NDI receiver cannot be started: ${errorMessage(error)}`)
    }
  }

  private launch(): void {
    const { program, candidates, addresses } = this.options
    // Without a discovery service, even this computer's own sources must be asked for.
    const args = [['127.0.0.1', ...addresses].join(), ...candidates()]
    const child = fork(program, args, { serialization: 'advanced', execArgv: [], stdio: 'ignore' })
    let failure = 'The NDI receiver stopped, and will be started again'
    this.child = child
    child.on('error', () => {})
    child.on('message', (report: NdiReport) => {
      if ('failure' in report) failure = report.failure
      else this.hear(report)
    })
    child.on('close', () => this.stopped(failure))
  }

  private stopped(failure: string): void {
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.start(), this.options.retryMs ?? RETRY_MS)
    this.child = this.sources = undefined
    this.latest.clear()
    this.failure = failure
    this.lastError.note(failure)
    this.match()
  }

  private hear(report: Exclude<NdiReport, { failure: string }>): void {
    if ('sources' in report) return this.found(report.sources)
    const { source } = report
    const viewers = [...this.watches].filter((watch) => watch.source === source)
    if (viewers.length === 0) return
    if ('frame' in report) {
      this.latest.set(source, report.frame)
      for (const { viewer } of viewers) viewer.frame(report.frame)
    } else {
      const problem = `The NDI source "${source}" has stopped sending`
      this.latest.delete(source)
      this.lastError.note(problem)
      for (const { viewer } of viewers) viewer.lost(problem)
    }
  }

  private found(sources: string[]): void {
    if (!this.sources) {
      this.failure = undefined
      this.isDiscovering = true
      this.timer = setTimeout(() => {
        this.isDiscovering = false
        this.match()
      }, DISCOVERY_MS)
    }
    this.sources = sources
    this.match()
  }

  private match(): void {
    const wanted = new Set<string>()
    for (const watch of this.watches) {
      // Discovery can lose sight of a source whose frames still come.
      const isFlowing = watch.source !== undefined && this.latest.has(watch.source)
      const source = isFlowing
        ? watch.source
        : findSource(this.sources ?? [], watch.name, hostname())
      const fits = source !== undefined && (wanted.has(source) || wanted.size < MOST_SOURCES)
      watch.source = fits ? source : undefined
      if (fits) wanted.add(source)
      else if (source) watch.viewer.lost(`At most ${MOST_SOURCES} NDI sources can be on show`)
      else if (this.failure) watch.viewer.lost(this.failure)
      else if (!this.isDiscovering) watch.viewer.lost(this.whyMissing(watch.name))
    }
    for (const source of this.latest.keys()) if (!wanted.has(source)) this.latest.delete(source)
    if (this.sources) this.child?.send({ wanted: [...wanted] } satisfies z.infer<typeof NdiCommand>)
  }

  private whyMissing({ stream, machine }: StreamName): string {
    const others = this.sources?.slice(0, MOST_NAMED).join(', ')
    return (
      `No NDI source is named "${stream}"${machine ? ` on ${machine}` : ''}. ` +
      'Start its sender, or give the address of its computer with --ndi-sources' +
      (others ? `. There are: ${others}` : '')
    )
  }
}
