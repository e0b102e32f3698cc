import type { core } from 'zod/mini'

/** Says what is wrong with parsed input in one line that names the field. */
export function describeProblem(error: core.$ZodError): string {
  const [issue] = error.issues
  if (!issue) return 'Invalid input'
  return issue.path.length > 0 ? `${issue.path.join('.')}: ${issue.message}` : issue.message
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** A mistake that the user can mend. It is shown as its message alone, without a stack. */
export class UserError extends Error {
  /** The option that would mend it, for a page that can ask for that. */
  readonly needs?: string
  /** The values that the option can have, where the data tells. */
  readonly choices?: string[]

  constructor(message: string, options?: ErrorOptions & { needs?: string; choices?: string[] }) {
    super(message, options)
    this.needs = options?.needs
    this.choices = options?.choices
  }
}

/** For timers and event handlers, where an exception would end the process. */
export function guarded(action: () => void, onError: (error: unknown) => void): () => void {
  return () => {
    try {
      action()
    } catch (error) {
      onError(error)
    }
  }
}
