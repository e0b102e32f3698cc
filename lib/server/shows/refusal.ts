import { errorMessage, UserError } from '@/lib/protocol/problem'
import { MAX_SHOW_BYTES } from '@/lib/protocol/show-library'
import { explainSystemError } from '@/lib/protocol/system-error'

export type RefusalReason =
  /** The request itself, such as the name in it. */
  | 'invalid'
  /** The file is no longer what the sender saw. */
  | 'conflict'
  /** The show cannot run, and never will as it is. */
  | 'unplayable'
  /** These two are the machine's fault, so the same request may work later. */
  | 'unreadable'
  | 'unwritable'

/** Why something could not be done with a show. It can cross from one process to another. */
export class ShowRefusal extends UserError {
  constructor(
    readonly reason: RefusalReason,
    message: string,
  ) {
    super(message)
  }
}

export const SIZE_LIMIT = `the limit of ${MAX_SHOW_BYTES / 2 ** 20} MB`

export function tooLargeToSave(): ShowRefusal {
  return new ShowRefusal('invalid', `The show is too large. Its file would be over ${SIZE_LIMIT}.`)
}

export const causeOf = (error: unknown): string =>
  explainSystemError(error) ?? `${errorMessage(error)}.`

export function unreadable(what: string, error: unknown): ShowRefusal {
  return new ShowRefusal('unreadable', `${what} cannot be read. ${causeOf(error)}`)
}

/** For `catch`, where the library has taken note of a refusal already. */
export function unlessRefusal(error: unknown): void {
  if (!(error instanceof ShowRefusal)) throw error
}
