// JSON and XML, each to a tree of settings that know their lines.
import { printParseErrorCode, visit } from 'jsonc-parser'
import { SaxesParser } from 'saxes'
import { FileError } from '@/lib/protocol/file-error'
import { Setting } from './setting'

const MOST_DEPTH = 32
const MOST_SETTINGS = 50_000

const ESCAPE = 'a backslash must be doubled (\\\\). In a path, / works too'
const NUMBER = 'write a number with digits and a point, such as 0.5'
const JSON_FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidNumberFormat: NUMBER,
  UnexpectedEndOfNumber: NUMBER,
  PropertyNameExpected: 'a name in double quotes should come here',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a { is never closed',
  CloseBracketExpected: 'a [ is never closed',
  EndOfFileExpected: 'the configuration has ended before this',
  UnexpectedEndOfComment: 'a comment is never closed',
  UnexpectedEndOfString: 'a text has no closing quote',
  InvalidUnicode: ESCAPE,
  InvalidEscapeCharacter: ESCAPE,
}
const NOT_JSON = 'this is not JSON. Write numbers in digits, and texts in straight double quotes'

/** Builds a tree within the limits. */
class SettingTree {
  /** Holds the file's outermost setting. */
  readonly top: Setting
  private readonly open: Setting[] = []
  private count = 0

  constructor(private readonly file: string) {
    this.top = new Setting('', { file, line: 1 })
  }

  get current(): Setting {
    return this.open.at(-1) ?? this.top
  }

  refuse(line: number, problem: string): never {
    throw new FileError({ file: this.file, line }, problem)
  }

  add(name: string, line: number, value?: string | number | boolean): Setting {
    if (++this.count > MOST_SETTINGS) this.refuse(line, 'the file has too many settings')
    const setting = new Setting(name, { file: this.file, line }, value)
    this.current.children.push(setting)
    return setting
  }

  enter(name: string, line: number): void {
    this.checkDepth(this.open.push(this.add(name, line)), line)
  }

  checkDepth(depth: number, line: number): void {
    if (depth > MOST_DEPTH) this.refuse(line, `this is nested over ${MOST_DEPTH} deep`)
  }

  leave(): void {
    this.open.pop()
  }

  root(): Setting {
    return this.top.children[0] ?? this.refuse(1, 'the file has no settings')
  }
}

/** Comments and trailing commas are welcome, and `null` counts as absent. */
export function parseJsonSettings(text: string, file: string): Setting {
  const tree = new SettingTree(file)
  // For each open bracket: the name that the next value gets, and where each name's values start.
  const brackets = [{ name: 'configuration', starts: new Map<string, number>() }]
  const name = (): string => brackets.at(-1)?.name ?? ''
  const open = (line: number): void =>
    tree.checkDepth(brackets.push({ name: name(), starts: new Map() }), line)

  // The parser counts lines from 0.
  visit(
    text,
    {
      onObjectBegin(_offset, _length, line) {
        tree.enter(name(), line + 1)
        open(line + 1)
      },
      onObjectEnd() {
        // As in SGCT, the last of a repeated name counts.
        const [{ current }, starts] = [tree, brackets.pop()?.starts]
        current.children = current.children.filter(
          (each, at) => at >= (starts?.get(each.name) ?? 0),
        )
        tree.leave()
      },
      onArrayBegin: (_offset, _length, line) => open(line + 1),
      onArrayEnd: () => void brackets.pop(),
      onObjectProperty(key) {
        const bracket = brackets.at(-1)
        if (!bracket) return
        bracket.starts.set(key, tree.current.children.length)
        bracket.name = key
      },
      onLiteralValue(value: string | number | boolean | null, _offset, _length, line) {
        if (value !== null) tree.add(name(), line + 1, value)
      },
      onError: (code, _offset, _length, line) =>
        tree.refuse(line + 1, JSON_FAULTS[printParseErrorCode(code)] ?? NOT_JSON),
    },
    { allowTrailingComma: true },
  )
  return tree.root()
}

/** SGCT's parser takes `--` in a comment, a declaration anywhere and a bare `&`, so real files have them. */
function strictened(xml: string): string {
  return xml
    .replace(/<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)/g, (found) => found.replace(/[^\n]+/g, ''))
    .replace(/&(?!(?:amp|lt|gt|quot|apos|#x?[\da-fA-F]{1,6});)/g, '&amp;')
}

/** Entities are never expanded, and nothing outside the text is read. */
export function parseXmlSettings(text: string, file: string): Setting {
  const tree = new SettingTree(file)
  const parser = new SaxesParser()
  const addText = (part: string): void => void (tree.current.content.text += part)
  // A name is known only after the character that follows it, which may end the line.
  parser.on('opentagstart', ({ name }) => tree.enter(name, parser.line - (parser.column ? 0 : 1)))
  parser.on('attribute', ({ name, value }) => void tree.add(name, parser.line, value))
  parser.on('opentag', () => void (tree.current.content.line = parser.line))
  parser.on('text', addText)
  parser.on('cdata', addText)
  parser.on('closetag', () => tree.leave())
  parser.on('error', ({ message }) => {
    const fault = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200)
    if (fault === 'no whitespace between attributes') return
    tree.refuse(parser.line, `this is not well-formed XML (${fault})`)
  })
  parser.write(strictened(text)).close()
  return tree.root()
}
