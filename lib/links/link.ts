import type { JsonObject } from '@/lib/protocol/json'
import type { LinkStatus } from '@/lib/protocol/links'
import { Deadline } from '@/lib/protocol/show-request'

/** An adapter between an outside system and the relay. */
export interface Link {
  readonly status: LinkStatus
  close(): void
}

const LONGEST_ERROR = 300

/** What last went wrong in a link, and when. */
export class LastError {
  latest: LinkStatus['lastError'] = null

  constructor(private readonly date: () => number) {}

  note(message: string): void {
    this.latest = { message: message.slice(0, LONGEST_ERROR), at: this.date() }
  }
}

export const OVERDUE = 'That took too long to reach the server, so it was not done'

/** Whether a client's message was stuck on its way. The director's clock is `performance.now` too. */
export function isOverdue(message: JsonObject): boolean {
  return performance.now() > (Deadline.safeParse(message).data?.notAfter ?? Infinity)
}

/** A client's connection to the relay. It is a link's only way to change anything. */
export interface ClientConnection {
  send(message: object): void
  close(): void
}

interface ClientListener {
  received(message: JsonObject): void
  /** The relay has let it go, such as because its token was rotated. */
  closed(): void
}

/** Returns `undefined` for what is not a client token. */
export type JoinAsClient = (token: string, listener: ClientListener) => ClientConnection | undefined

/** Someone who shows a stream. A frame ends a problem. */
export interface Viewer {
  frame(frame: Buffer): void
  lost(problem: string): void
}

/** Igloo has only these three, so a wrong argument counts as a wrong address. */
type ErrorType = 'notAuthorised' | 'invalidAddress' | 'systemLocked'

/** Thrown to answer a controller with an `error` message. */
export class LinkRefusal extends Error {
  constructor(
    readonly type: ErrorType,
    message: string,
  ) {
    super(message)
  }
}
