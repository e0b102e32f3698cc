import type { Node } from './json-tree'
import { commentsIn } from './syntax'

/** An entry of a list or an object in a file, with the comments that move with it. */
export interface Member {
  node: Node
  /** The lines above it. An empty one is a blank line. */
  above: string[]
  /** On its last line. */
  beside: string[]
}

export interface Members {
  /** On the line of the opening bracket. */
  opening: string[]
  members: Member[]
  /** Below the last entry. */
  closing: string[]
}

/** `text` has `\n` for line ends. */
export function membersOf(container: Node, text: string): Members {
  const opening: string[] = []
  const members: Member[] = []
  let from = container.offset + 1

  /** Hands what shares a line with the entry before to that entry, and returns the rest. */
  function readGap(to: number): string[] {
    const gap = text.slice(from, to)
    const lines: string[] = []
    let [read, isOnNewLine] = [0, false]
    const skipTo = (offset: number): void => {
      const space = gap.slice(read, offset)
      isOnNewLine ||= space.includes('\n')
      if (/\n\s*\n/.test(space)) lines.push('')
    }
    for (const { source: comment, offset: index } of commentsIn(gap)) {
      skipTo(index)
      const owner = isOnNewLine ? lines : (members.at(-1)?.beside ?? opening)
      owner.push(comment)
      read = index + comment.length
    }
    skipTo(gap.length)
    return lines
  }

  for (const node of container.children ?? []) {
    members.push({ node, above: readGap(node.start), beside: [] })
    from = node.end
  }
  return { opening, members, closing: readGap(container.end - 1) }
}
