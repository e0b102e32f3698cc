import { UserError } from './problem'

/** Text has lines, from 1. Other files have bytes, from 0. */
export interface FilePlace {
  file: string
  line?: number
  byte?: number
}

/** "dome.xml, line 12". */
export function describePlace({ file, line, byte }: FilePlace): string {
  if (line !== undefined) return `${file}, line ${line}`
  return byte === undefined ? file : `${file}, byte ${byte}`
}

/** A mistake at a known place in a user's file. */
export class FileError extends UserError {
  constructor(
    readonly place: FilePlace,
    readonly problem: string,
  ) {
    super(`${describePlace(place)}: ${problem}`)
  }
}
