// What the machine refuses, as opposed to what a user or a program got wrong.
import { UserError } from './problem'

const FULL = 'The disk is full. Free some space on it.'
const NOT_ALLOWED =
  'This user may not use a file or folder that Kupol needs. Change its owner or its permissions.'
const NO_DESCRIPTORS = 'Too many files and connections are open. Raise the limit ("ulimit -n").'

const ADVICE = new Map([
  ['ENOSPC', FULL],
  ['EDQUOT', 'The disk quota is used up. Free some space, or raise the quota.'],
  ['EFBIG', 'A file is too large for this disk. Use another disk, or raise "ulimit -f".'],
  ['EROFS', 'The disk is read-only. Make it writable, or choose another folder with --data.'],
  ['EACCES', NOT_ALLOWED],
  ['EPERM', NOT_ALLOWED],
  ['EMFILE', NO_DESCRIPTORS],
  ['ENFILE', NO_DESCRIPTORS],
  ['ENOMEM', 'The machine is out of memory. Close other programs.'],
  ['EIO', 'The disk is failing. Copy the data folder to another one.'],
  ['EBUSY', 'Another program is using the file. Close that program.'],
  ['EISDIR', 'There is a folder where a file should be. Move it away.'],
])

/** The last three are names that no file can have. */
const MISSING = ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']

/** A full disk, a damaged database and the like. The same request may work once that is mended. */
export class SystemFailure extends UserError {
  constructor(
    /** The cause and the remedy. It names no path, so anyone may be told. */
    readonly advice: string,
    readonly path?: string,
    options?: ErrorOptions,
  ) {
    super(path ? `Cannot use ${path}: ${advice}` : advice, options)
  }

  get isFullDisk(): boolean {
    return this.advice === FULL
  }
}

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : ''
}

/** The only errors that may be reported as "there is no such file". */
export function isMissing(error: unknown): boolean {
  return MISSING.includes(errorCode(error))
}

/** For `catch`: a missing file gives `undefined`, and any other error stands. */
export function unlessMissing(error: unknown): undefined {
  if (!isMissing(error)) throw error
}

/** The failure that a system's error code stands for, if it is a known one. */
export function failureOfCode(
  code: string,
  path?: string,
  cause?: unknown,
): SystemFailure | undefined {
  const advice = ADVICE.get(code)
  return advice === undefined ? undefined : new SystemFailure(advice, path, { cause })
}

/** `path` says where it happened, for an error that does not. */
export function asSystemFailure(error: unknown, path?: string): SystemFailure | undefined {
  if (error instanceof SystemFailure) return error
  const ownPath = error instanceof Error && 'path' in error ? String(error.path) : undefined
  return failureOfCode(errorCode(error), path ?? ownPath, error)
}

/** For a `catch` that would otherwise blame a file or a peer. */
export function throwIfSystemFailure(error: unknown): void {
  const failure = asSystemFailure(error)
  if (failure) throw failure
}

/** The cause and the remedy, without a path. */
export function explainSystemError(error: unknown): string | undefined {
  return asSystemFailure(error)?.advice
}

/** A log line's fields for an error. One that explains itself needs no stack. */
export function logged(error: unknown): { cause: string } | { err: unknown } {
  const known = asSystemFailure(error) ?? error
  return known instanceof UserError ? { cause: known.message } : { err: error }
}
