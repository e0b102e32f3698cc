import { Cylinder } from 'lucide-react'
import { useEffect, useState, type ReactElement } from 'react'
import { ConfirmButton } from '@/components/presenter/controls/confirm-button'
import { Group } from '@/components/presenter/controls/group'
import { useFetched } from '@/components/presenter/use-fetched'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Notice } from '@/components/ui/notice'
import { StatusLight } from '@/components/ui/status-light'
import { IglooResponse, type IglooRequest } from '@/lib/protocol/igloo'
import { IGLOO_LINK, LinkList, LINKS_ROUTE } from '@/lib/protocol/links'

const POLL_MS = 2000

const STATES = {
  connected: { tone: 'good', text: 'Connected' },
  waiting: { tone: 'off', text: 'Waiting' },
  failed: { tone: 'bad', text: 'Failed' },
} as const

/** The links to the venue's other systems, if any are set up. */
export function LinkStates({ presenter }: { presenter: Presenter }): ReactElement | null {
  const [polls, setPolls] = useState(0)
  const { data, isLoading } = useFetched(presenter, LINKS_ROUTE, LinkList, String(polls))
  const links = data?.links
  const hasNone = links?.length === 0

  useEffect(() => {
    // A poll discards the answer before it, so a slow first answer would never count.
    if (hasNone || isLoading) return
    const timer = setInterval(() => setPolls((before) => before + 1), POLL_MS)
    return () => clearInterval(timer)
  }, [hasNone, isLoading])

  if (isLoading) return <div aria-busy hidden />
  if (!links || hasNone) return null
  return (
    <Group title="Links">
      <ul className="flex flex-col gap-1.5">
        {links.map(({ name, state, detail, lastError }) => (
          <li key={name} className="rounded-xl border border-line px-3.5 py-2 text-sm">
            <div className="flex items-center justify-between gap-2">
              <span className="font-medium">{name}</span>
              <StatusLight tone={STATES[state].tone}>{STATES[state].text}</StatusLight>
            </div>
            <p className="text-xs text-muted">{detail}</p>
            {lastError && (
              <p className="my-1.5 border-s-2 border-bad ps-3 text-xs wrap-anywhere">
                <span className="me-2 text-muted">
                  {new Date(lastError.at).toLocaleTimeString('en-GB')}
                </span>
                <bdi>{lastError.message}</bdi>
              </p>
            )}
            {name === IGLOO_LINK && state === 'connected' && (
              <PanoramaButton presenter={presenter} />
            )}
          </li>
        ))}
      </ul>
    </Group>
  )
}

const CONFIRMATION = {
  title: 'Show Kupol in the Igloo room?',
  text: 'The room’s web view takes over from any dome page that is open. The code and the votes stay.',
  goAhead: 'Show the panorama',
}

function PanoramaButton({ presenter }: { presenter: Presenter }): ReactElement {
  const { listen, send } = presenter
  const [error, setError] = useState('')
  useEffect(
    () =>
      listen((message) => {
        if (message.type === 'IglooResponse') setError(IglooResponse.parse(message).error)
      }),
    [listen],
  )

  return (
    <div className="my-1.5 flex flex-col gap-2">
      <ConfirmButton
        confirmation={CONFIRMATION}
        onConfirm={() => send({ type: 'IglooPanoramaRequest' } satisfies IglooRequest)}
      >
        <Cylinder className="size-4" />
        Put the panorama in the room
      </ConfirmButton>
      {error && (
        <Notice tone="error" onDismiss={() => setError('')}>
          {error}
        </Notice>
      )}
    </div>
  )
}
