import { Power } from 'lucide-react'
import type { ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { AskButton } from './ask-button'
import { Audience } from './audience'
import { DecisionDialog } from './decision-dialog'
import { positionOf } from './position'
import { RunningOrder } from './running-order'
import { SceneView } from './scene-view'
import { Transport } from './transport'
import { useClicker } from './use-clicker'
import { useControls } from './use-controls'
import type { DeskProps } from './use-presenter'

export function ShowDesk({ presenter, show }: DeskProps): ReactElement {
  const position = positionOf(show)
  const controls = useControls(show, position, presenter.command)
  const disabled = presenter.status.state !== 'connected' || show.code === null

  useClicker({
    forward() {
      if (!disabled && !controls.decision && position.step) controls.take(position.step)
    },
    back() {
      if (controls.decision) controls.decide()
      else if (!disabled) controls.back()
    },
  })

  return (
    <>
      <div className="flex justify-end">
        <AskButton presenter={presenter} show={show} />
        <Button tone="quiet" disabled={disabled} onClick={controls.end}>
          <Power className="size-4" />
          End show
        </Button>
      </div>
      <div className="relative min-h-0 flex-1 overflow-y-auto sm:grid sm:grid-cols-2 sm:grid-rows-[5fr_3fr] lg:grid-cols-[minmax(15rem,20%)_1fr_minmax(15rem,21%)] lg:grid-rows-1">
        <SceneView show={show} position={position} />
        <RunningOrder show={show} disabled={disabled} onPick={controls.goTo} />
        <Audience show={show} />
      </div>
      <Transport show={show} position={position} controls={controls} disabled={disabled} />
      {controls.decision && (
        <DecisionDialog decision={controls.decision} show={show} onDecide={controls.decide} />
      )}
    </>
  )
}
