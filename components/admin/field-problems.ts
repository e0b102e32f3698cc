import type { ZodError } from 'zod'

/** What is wrong with each field, by its name, as a sentence. */
export type FieldProblems = Partial<Record<string, string>>

export function fieldProblems(error: ZodError | undefined): FieldProblems {
  const problems: FieldProblems = {}
  for (const { path, message } of error?.issues ?? []) {
    problems[String(path[0])] ??= `${message.charAt(0).toUpperCase()}${message.slice(1)}.`
  }
  return problems
}
