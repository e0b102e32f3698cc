import type { ReactElement, SubmitEvent } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { randomKey } from '@/components/guest/state/memory'
import type { Guest } from '@/components/guest/state/use-guest'
import { Button } from '@/components/ui/button'
import { MAX_POST_LENGTH } from '@/lib/protocol/participation'

export function PostForm({
  outbox,
  tellOutbox,
}: Pick<Guest, 'outbox' | 'tellOutbox'>): ReactElement {
  const strings = useStrings()
  const words = strings.posts
  const { draft, refusal } = outbox

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    tellOutbox({ type: 'post', key: randomKey() })
    // Puts the keyboard away, which would cover the sent post.
    event.currentTarget.querySelector('button')?.focus()
  }

  return (
    <form onSubmit={submit} className="grid gap-2">
      <textarea
        aria-label={words.label}
        aria-invalid={refusal !== null}
        placeholder={words.label}
        value={draft}
        onChange={(event) => tellOutbox({ type: 'write', draft: event.target.value })}
        maxLength={MAX_POST_LENGTH}
        rows={3}
        dir="auto"
        className="w-full resize-none rounded-2xl border border-muted/40 bg-panel px-4 py-3 caret-glow -outline-offset-1 placeholder:text-muted aria-invalid:border-bad"
      />
      {refusal && (
        <p role="alert" className="text-sm text-bad">
          {refusal === 'filtered' ? strings.words.filtered : words.refused}
        </p>
      )}
      <div className="flex flex-wrap items-start justify-between gap-2">
        <p className="text-sm text-muted tabular-nums">
          {draft.length} / {MAX_POST_LENGTH}
        </p>
        <Button type="submit" tone="primary" className="min-w-28">
          {words.send}
        </Button>
      </div>
    </form>
  )
}
