import { useEffect, useMemo, useRef, useState, type ReactElement } from 'react'
import type { ShowField } from '@/components/presenter/problem-links'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { readStored, writeStored } from '@/components/ui/storage'
import { Library } from './library/library'
import { useLibrary } from './library/use-library'
import { OpenShow } from './open-show'
import { ShowApi } from './show-api'

const OPEN_SHOW_KEY = 'editing'

interface ShowEditorProps extends DeskProps {
  /** The field that the presenter last asked to be led to. */
  wanted: ShowField | undefined
}

/** Fills the Edit tab, and stays mounted behind the other tabs so that undo is kept. */
export function ShowEditor({ wanted, ...desk }: ShowEditorProps): ReactElement {
  const { token } = desk.presenter
  const api = useMemo(() => new ShowApi(token), [token])
  const root = useRef<HTMLDivElement>(null)
  const library = useLibrary(api, root)
  const [name, setName] = useState(() => readStored(OPEN_SHOW_KEY))
  useEffect(() => void writeStored(OPEN_SHOW_KEY, name), [name])

  // Each wish is followed once, so a show that is opened again later starts at its top.
  const [heard, setHeard] = useState<ShowField>()
  const [goal, setGoal] = useState<ShowField>()
  if (wanted && wanted !== heard) {
    setHeard(wanted)
    setGoal(wanted)
    setName(wanted.show)
  }

  function open(name: string | null): void {
    setGoal(undefined)
    setName(name)
    library.reload()
  }

  const summary = library.shows?.find((show) => show.name === name)
  return (
    <div ref={root} className="h-full">
      {name === null ? (
        <Library {...desk} api={api} library={library} onOpen={open} />
      ) : (
        <OpenShow
          key={name}
          {...desk}
          api={api}
          name={name}
          summary={summary}
          goal={goal}
          onOpen={open}
        />
      )}
    </div>
  )
}
