import { Cylinder } from 'lucide-react'
import { useEffect, useState, type ReactElement } from 'react'
import { ConfirmButton } from '@/components/presenter/controls/confirm-button'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Notice } from '@/components/ui/notice'
import { IglooResponse, type IglooRequest } from '@/lib/protocol/igloo'

const CONFIRMATION = {
  title: 'Show Kupol in the Igloo room?',
  text: 'The room’s web view takes over from any dome page that is open. The code and the votes stay.',
  goAhead: 'Show the panorama',
}

export function PanoramaButton({ presenter }: { presenter: Presenter }): ReactElement {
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
