// What all readers share: a file in memory, how large it may be, and how to refuse it.
import { parseDecimal } from '@/lib/protocol/decimal'
import { decodeText } from '@/lib/protocol/decode-text'
import { FileError, type FilePlace } from '@/lib/protocol/file-error'

export const MEGABYTE = 2 ** 20
/** A PFM with a node for each pixel of a 4K projector has 101 MB. */
export const LARGEST_FILE = 128 * MEGABYTE
const LARGEST_TEXT = 32 * MEGABYTE
const MOST_LINES = 2_000_000
/** Far beyond any real coordinate, and far from overflowing a graphics card's numbers. */
export const LARGEST_NUMBER = 1e6
const LONGEST_QUOTE = 200

export interface CalibrationFile {
  /** What messages call it. */
  name: string
  bytes: Buffer
}

/** Something to tell the venue about its files. */
export interface CalibrationNote extends FilePlace {
  message: string
}

export function refuseByte({ name }: CalibrationFile, byte: number, problem: string): never {
  throw new FileError({ file: name, byte }, problem)
}

export function refuseLine({ name }: CalibrationFile, line: number, problem: string): never {
  throw new FileError({ file: name, line }, problem)
}

/** A file's own words, for a message. */
export function quote(text: string): string {
  const line = text.slice(0, LONGEST_QUOTE).replace(/\s/g, ' ')
  return `"${line}${text.length > LONGEST_QUOTE ? '…' : ''}"`
}

/** In any common encoding, and with `\n` at the end of each line. */
export function textOf(file: CalibrationFile, largest = LARGEST_TEXT): string {
  if (file.bytes.length > largest) {
    refuseByte(file, largest, `such a file can have ${largest / MEGABYTE} MB at most`)
  }
  const text = decodeText(file.bytes)
  const lineEnd = /\r\n?|\n/g
  for (let line = 1; lineEnd.test(text); line++) {
    if (line === MOST_LINES) refuseLine(file, line, 'the file has too many lines')
  }
  // Pasting from a web page brings no-break spaces.
  return text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ')
}

/** The line that an offset is on. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length
}

export function isInRange(value: number): boolean {
  return Math.abs(value) <= LARGEST_NUMBER
}

export function numberOnLine(file: CalibrationFile, line: number, field: string): number {
  const value = parseDecimal(field)
  if (isInRange(value)) return value
  refuseLine(file, line, `${quote(field)} is ${Number.isNaN(value) ? 'not a number' : 'too large'}`)
}

/** The caller has seen to it that the file reaches that far. */
export function floatAt(file: CalibrationFile, byte: number, isBigEndian = false): number {
  const value = isBigEndian ? file.bytes.readFloatBE(byte) : file.bytes.readFloatLE(byte)
  return isInRange(value) ? value : refuseByte(file, byte, `${value} is not a usable number`)
}
