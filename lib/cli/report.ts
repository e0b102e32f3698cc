import type { Report } from '@/lib/city/source'

const HEADINGS = ['Guessed', 'Skipped']

/** Sums up an import under the headings that its sentences start with. */
export function printReport({ read, warnings }: Report): void {
  const under = (heading: string): string[] =>
    warnings.filter((text) => text.startsWith(`${heading} `))
  const sorted = HEADINGS.flatMap(under)
  const sections: [string, string[]][] = [
    ['Read', read],
    ...HEADINGS.map((heading): [string, string[]] => [
      heading,
      under(heading).map((text) => text.slice(heading.length + 1)),
    ]),
    ['Note', warnings.filter((text) => !sorted.includes(text))],
  ]
  for (const [heading, lines] of sections.filter(([, lines]) => lines.length > 0)) {
    console.log(`\n${heading}\n${lines.map((line) => `  ${printable(line)}`).join('\n')}`)
  }
  console.log()
}

/** A file's own words are quoted in messages, and must not be able to command the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\ufffd')
}
