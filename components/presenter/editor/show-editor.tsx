import { useMemo, useRef, useState, type ReactElement } from 'react'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { readStored, writeStored } from '@/components/ui/storage'
import { Library } from './library/library'
import { useLibrary } from './library/use-library'
import { OpenShow } from './open-show'
import { ShowApi } from './show-api'

const OPEN_SHOW_KEY = 'editing'

/** Fills the Edit tab, and stays mounted behind the other tabs so that undo is kept. */
export function ShowEditor(desk: DeskProps): ReactElement {
  const { token } = desk.presenter
  const api = useMemo(() => new ShowApi(token), [token])
  const root = useRef<HTMLDivElement>(null)
  const library = useLibrary(api, root)
  const [name, setName] = useState(() => readStored(OPEN_SHOW_KEY))

  function open(name: string | null): void {
    writeStored(OPEN_SHOW_KEY, name)
    setName(name)
    library.reload()
  }

  const summary = library.shows?.find((show) => show.name === name)
  return (
    <div ref={root} className="h-full">
      {name === null ? (
        <Library {...desk} api={api} library={library} onOpen={open} />
      ) : (
        <OpenShow key={name} {...desk} api={api} name={name} summary={summary} onOpen={open} />
      )}
    </div>
  )
}
