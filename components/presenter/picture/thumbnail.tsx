import { Film, Radio, type LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import type { Layer } from '@/lib/protocol/layer'
import { LayerFace } from './layer-face'

const BADGES: Partial<Record<Layer['type'], LucideIcon>> = { movie: Film, ndi: Radio }

interface ThumbnailProps {
  /** Without one it is an empty frame. */
  layer: Layer | undefined
  className: string
}

export function Thumbnail({ layer, className }: ThumbnailProps): ReactElement {
  const Badge = layer && BADGES[layer.type]
  return (
    <span
      className={classNames(
        'relative grid aspect-4/3 shrink-0 place-items-center overflow-hidden rounded-lg bg-night ring-1 ring-line',
        className,
      )}
    >
      {layer && <LayerFace layer={layer} />}
      {Badge && <Badge className="relative size-6 rounded-md bg-night/70 p-1" />}
    </span>
  )
}
