import { Eye, EyeOff } from 'lucide-react'
import { useEffect, useState, useSyncExternalStore, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import type { Presenter } from '@/components/presenter/use-presenter'
import { readStored, writeStored } from '@/components/ui/storage'
import { DomeThumbnail, type DomeThumbnailRequest } from '@/lib/protocol/displays'

const STORAGE_KEY = 'live-view'

/** What the audience sees, about once a second. */
export function LiveView({ presenter }: { presenter: Presenter }): ReactElement {
  const [isOn, setOn] = useState(() => readStored(STORAGE_KEY) !== 'off')
  const thumbnail = useThumbnail(presenter, isOn)
  const source = presenter.displays.find(({ user }) => user === thumbnail?.display)

  function toggle(): void {
    writeStored(STORAGE_KEY, isOn ? 'off' : null)
    setOn(!isOn)
  }

  return (
    <section aria-label="Live view" className="shrink-0 border-t border-line/70">
      <div className="flex items-center justify-between gap-2 py-0.5 ps-4 pe-1">
        <h2 className="shrink-0 eyebrow text-muted">Live view</h2>
        <bdi className="me-auto truncate text-xs text-muted">
          {isOn && (thumbnail?.jpeg ? source && (source.name ?? 'A display') : 'None yet')}
        </bdi>
        <IconButton
          icon={isOn ? Eye : EyeOff}
          label={isOn ? 'Switch the live view off' : 'Switch the live view on'}
          onClick={toggle}
        />
      </div>
      {thumbnail?.jpeg && (
        <div className="px-2 pb-2">
          <img
            src={`data:image/jpeg;base64,${thumbnail.jpeg}`}
            alt="What the dome shows"
            className="max-h-[14dvh] w-full rounded-xl bg-black object-contain lg:max-h-[24dvh]"
          />
        </div>
      )}
    </section>
  )
}

function watchVisibility(onChange: () => void): () => void {
  document.addEventListener('visibilitychange', onChange)
  return () => document.removeEventListener('visibilitychange', onChange)
}

/** Each is asked for when the last has come, so none can pile up on a slow network. */
function useThumbnail({ status, send, listen }: Presenter, isOn: boolean): DomeThumbnail | null {
  const [thumbnail, setThumbnail] = useState<DomeThumbnail | null>(null)
  const isHidden = useSyncExternalStore(watchVisibility, () => document.hidden)
  const isWanted = isOn && !isHidden && status.state === 'connected'

  useEffect(() => {
    if (!isWanted) return
    const ask = (wanted: boolean): boolean =>
      send({ type: 'DomeThumbnailRequest', wanted } satisfies DomeThumbnailRequest)
    const stopListening = listen((message) => {
      const next = message.type === 'DomeThumbnail' && DomeThumbnail.safeParse(message).data
      if (!next) return
      setThumbnail(next)
      ask(true)
    })
    ask(true)
    return () => {
      stopListening()
      ask(false)
      setThumbnail(null)
    }
  }, [isWanted, send, listen])

  return thumbnail
}
