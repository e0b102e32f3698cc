// What is wrong with a show file: a short list, worded for the file's author and for a presenter.
import { MOST_MISTAKES, shortened, type Mistake } from '@/lib/authoring/mistake'
import { placeName } from '@/lib/authoring/place-name'
import { fieldName } from '@/lib/authoring/values'
import { MAX_LISTED_PROBLEMS, type Finding } from '@/lib/protocol/show-library'

export interface Problem extends Mistake {
  /** Counted from 1. Missing if it concerns the whole file. */
  line?: number
  /** It is in how the file is written, so no field of the editor shows it. */
  isInText?: boolean
}

export interface Problems {
  /** From the top down. */
  listed: Problem[]
  count: number
}

const LONGEST_MESSAGE = 400
const LONGEST_FIELD_NAME = 200
/** No field of a show lies deeper. */
const LONGEST_PATH = 12

const byLine = (a: Problem, b: Problem): number => (a.line ?? 0) - (b.line ?? 0)

const fatalFirst = (a: Problem, b: Problem): number => Number(b.fatal) - Number(a.fatal)

/** Keeps the first few, each of a bounded size. Those that keep the show from running go first. */
export function capped(all: Problem[], count = all.length, most = MAX_LISTED_PROBLEMS): Problems {
  const inOrder = all.toSorted(byLine)
  const chosen = new Set(inOrder.toSorted(fatalFirst).slice(0, most))
  const listed = inOrder
    .filter((problem) => chosen.has(problem))
    .map((problem) => ({
      ...problem,
      message: shortened(problem.message, LONGEST_MESSAGE),
      path: problem.path
        .slice(0, LONGEST_PATH)
        .map((key) => (typeof key === 'string' ? shortened(key) : key)),
    }))
  return { listed, count }
}

export function joined(parts: Problems[]): Problems {
  const count = parts.reduce((sum, part) => sum + part.count, 0)
  return capped(
    parts.flatMap(({ listed }) => listed),
    count,
  )
}

export function wholeFileProblem(message: string, fatal = true): Problems {
  return capped([{ path: [], message, fatal, isInText: true }])
}

/** Each with its line and field. */
export function forAuthor(file: string, problems: Problems): string[] {
  const lines = problems.listed.map((problem) => {
    const field = shortened(fieldName(problem.path), LONGEST_FIELD_NAME)
    return `${[placeInFile(file, problem), field].filter(Boolean).join(', ')}: ${problem.message}`
  })
  return [...lines, ...theRest(file, problems)]
}

/** In the editor's words. A line is named only where a text editor may be needed. */
export function forPresenter(file: string, problems: Problems): Finding[] {
  const findings = problems.listed.toSorted(fatalFirst).map((problem): Finding => {
    const { path, message, summary, fatal, isInText } = problem
    if (isInText) return { text: `${placeInFile(file, problem)}: ${message}`, path: [] }
    const text = summary ?? [placeName(path), message].filter(Boolean).join(': ')
    return { text: fatal ? `${text} (${placeInFile(file, problem)})` : text, path: [...path] }
  })
  return [...findings, ...theRest(file, problems).map((text) => ({ text, path: [] }))]
}

function placeInFile(file: string, { line }: Problem): string {
  return line === undefined ? file : `${file}, line ${line}`
}

function theRest(file: string, { listed, count }: Problems): string[] {
  const more = count - listed.length
  const amount = `${count >= MOST_MISTAKES ? 'at least ' : ''}${more.toLocaleString('en')}`
  return more > 0 ? [`${file} has ${amount} more problem${more === 1 ? '' : 's'}.`] : []
}
