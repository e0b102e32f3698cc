import { useState, type ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import { SidePanel } from './panels/side-panel'
import { positionOf } from './stage/position'
import { RunningOrder } from './stage/running-order'
import { SceneView } from './stage/scene-view'
import { Transport } from './stage/transport'
import { useClicker } from './stage/use-clicker'
import { useControls } from './stage/use-controls'
import { canCommand, type DeskProps } from './use-presenter'

/** The Show tab. The grids are in globals.css. */
export function ShowDesk({ presenter, show }: DeskProps): ReactElement {
  const position = positionOf(show)
  const controls = useControls(show, position, presenter.command)
  const disabled = !canCommand(presenter)
  const [enlarged, setEnlarged] = useState(false)

  useClicker((key) => {
    if (disabled) return
    if (key === 'blank') presenter.command({ action: 'blackout', on: !show.blackout })
    else controls.press(key)
  })

  return (
    <div className={classNames('group/desk relative h-full', enlarged ? 'desk-enlarged' : 'desk')}>
      {!enlarged && <RunningOrder show={show} disabled={disabled} onPick={controls.goTo} />}
      {!enlarged && <SceneView presenter={presenter} show={show} position={position} />}
      <Transport position={position} controls={controls} disabled={disabled} />
      <SidePanel presenter={presenter} show={show} enlarged={enlarged} onEnlarge={setEnlarged} />
    </div>
  )
}
