import { ScreenShare } from 'lucide-react'
import { use, useId, useState, type FormEvent, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { canShare } from './screen-share'
import { SharingContext } from './sharing'

const USUAL_NAME = 'Screen'

/** Shares a tab or window under a name that `ndi` layers can show. */
export function ShareForm({ onShared }: { onShared: (name: string) => void }): ReactElement {
  const sharing = use(SharingContext)
  const [typed, setTyped] = useState('')
  const hint = useId()
  const name = typed.trim() || USUAL_NAME

  function submit(event: FormEvent): void {
    event.preventDefault()
    void sharing?.start(name).then((began) => began && onShared(name))
  }

  return (
    <form onSubmit={submit} className="flex flex-col gap-2">
      <div className="flex gap-2">
        <Button
          type="submit"
          disabled={!canShare()}
          aria-describedby={hint}
          className="grow whitespace-nowrap"
        >
          <ScreenShare className="size-4" />
          Share a tab or window
        </Button>
        <input
          aria-label="The stream’s name"
          placeholder={USUAL_NAME}
          maxLength={100}
          value={typed}
          disabled={!canShare()}
          onChange={({ target }) => setTyped(target.value)}
          className="w-28 min-w-0 rounded-xl border border-line bg-panel px-3 text-sm -outline-offset-1 placeholder:text-muted disabled:opacity-40"
        />
      </div>
      <p id={hint} className="text-xs text-muted">
        {canShare()
          ? 'It becomes a live layer. A show’s NDI layers of that name show it too.'
          : 'A computer’s browser can share when the dashboard is on localhost or https.'}
      </p>
    </form>
  )
}
