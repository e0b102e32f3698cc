import { useState, type ReactElement, type SubmitEvent } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { Button } from '@/components/ui/button'
import { Field } from '@/components/ui/field'
import { Card, Headline, Receipt, type AnswerProps, type PhoneKind, type ResultProps } from './kind'

export const words: PhoneKind<'words'> = { Answer: WordsAnswer, Result: WordsResult }

function WordsAnswer(props: AnswerProps<'words'>): ReactElement {
  const { question, ownAnswer, hint, filtered, onAnswer } = props
  const words = useStrings().words
  /** `null` shows the answer as the server has it. */
  const [typed, setTyped] = useState<string | null>(null)
  const sent = typeof ownAnswer?.value === 'string' ? ownAnswer.value : ''
  const stopped = typeof filtered === 'string' ? filtered : null
  const text = typed ?? stopped ?? sent
  const isUnsent = text.trim() !== sent

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    if (!text.trim()) return
    onAnswer(text.trim())
    setTyped(null)
    // Puts the keyboard away, which would cover the receipt.
    event.currentTarget.querySelector('button')?.focus()
  }

  return (
    <>
      <form onSubmit={submit} className="flex animate-rise flex-col gap-4">
        <Field
          label={words.label}
          hint={`${text.length} / ${question.maxLength}`}
          error={text === stopped ? words.filtered : undefined}
          value={text}
          onChange={(event) => setTyped(event.target.value)}
          maxLength={question.maxLength}
          autoComplete="off"
          enterKeyHint="send"
          dir="auto"
        />
        <Button type="submit" tone={isUnsent || !sent ? 'primary' : 'secondary'} size="large">
          {words.send}
        </Button>
      </form>
      <Receipt
        progress={isUnsent ? undefined : ownAnswer?.progress}
        hint={text && text !== stopped ? words.unsent : (hint ?? words.hint)}
      />
    </>
  )
}

const COLORS = ['text-glow', 'text-sky-300', 'text-good', 'text-violet-300', 'text-ink']

function WordsResult({ question, answer }: ResultProps<'words'>): ReactElement {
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
