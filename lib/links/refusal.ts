/** Igloo has only these three, so a wrong argument counts as a wrong address. */
type ErrorType = 'notAuthorised' | 'invalidAddress' | 'systemLocked'

/** Thrown to answer a controller with an `error` message. */
export class Refusal extends Error {
  constructor(
    readonly type: ErrorType,
    message: string,
  ) {
    super(message)
  }
}
