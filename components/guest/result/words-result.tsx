import type { ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { Card, Headline, type Revealed } from './parts'

const COLORS = ['text-glow', 'text-sky-300', 'text-good', 'text-violet-300', 'text-ink']

export function WordsResult({ question, answer }: Revealed<'words'>): ReactElement {
  const { words, result } = useStrings()
  const cloud = question.cloud ?? []
  const most = Math.max(2, cloud[0]?.count ?? 0)
  // The commonest go in the middle, and the others on alternate sides.
  const sized = cloud.map(({ text, count }, rank) => ({
    text,
    color: COLORS[rank % COLORS.length],
    style: { fontSize: `${1 + (count - 1) / (most - 1)}rem`, order: rank % 2 ? rank : -rank },
  }))

  return (
    <>
      <Headline
        eyebrow={result.closed}
        title={cloud.length > 0 ? words.cloud : words.empty}
        prompt={question.prompt}
      />
      {cloud.length > 0 && (
        <Card>
          <ul className="flex flex-wrap items-baseline justify-center gap-x-4 gap-y-1.5 text-center font-display leading-tight font-medium">
            {sized.map(({ text, color, style }) => (
              <li key={text} dir="auto" className={color} style={style}>
                {text}
              </li>
            ))}
          </ul>
        </Card>
      )}
      {typeof answer === 'string' && (
        <p className="text-center text-sm font-medium text-glow">
          {result.ownAnswer} <bdi>{answer}</bdi>
        </p>
      )}
    </>
  )
}
