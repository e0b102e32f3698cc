import { useState, type ReactElement, type SubmitEvent } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { Button } from '@/components/ui/button'
import { Field } from '@/components/ui/field'
import type { AnswerValue } from '@/lib/protocol/answer'
import type { Answering } from './answering'
import { Receipt } from './receipt'

interface WordsAnswerProps extends Answering<'words'> {
  /** What the word filter has just stopped. */
  filtered: AnswerValue | null
}

export function WordsAnswer(props: WordsAnswerProps): ReactElement {
  const { question, choice, hint, filtered, onAnswer } = props
  const words = useStrings().words
  /** `null` shows the answer as the server has it. */
  const [typed, setTyped] = useState<string | null>(null)
  const sent = typeof choice?.value === 'string' ? choice.value : ''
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
        progress={isUnsent ? undefined : choice?.progress}
        hint={text && text !== stopped ? words.unsent : (hint ?? words.hint)}
      />
    </>
  )
}
