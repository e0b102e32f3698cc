import type { ReactElement } from 'react'
import type { Crop } from '@/lib/protocol/layer'
import { MapHandle } from './map-handle'
import { discStyle, onMap, share } from './map-space'

/** A crop is never dragged so small that it vanishes. */
const SMALLEST = 0.02
const OUTLINE = 'pointer-events-none absolute border border-dashed border-ink/80'

interface CropProps<Kind extends Crop['type'] = Crop['type']> {
  crop: Extract<Crop, { type: Kind }>
  onChange: (crop: Crop) => void
}

export function CropHandles({ crop, ...props }: CropProps): ReactElement {
  if (crop.type === 'slice') return <SliceHandles crop={crop} {...props} />
  return <CircleHandles crop={crop} {...props} />
}

function SliceHandles({ crop: { slice }, onChange }: CropProps<'slice'>): ReactElement {
  const { min_u, max_u, min_v, max_v } = slice
  const middle = { u: (min_u + max_u) / 2, v: (min_v + max_v) / 2 }
  const set = (edge: keyof typeof slice, value: number): void =>
    onChange({ type: 'slice', slice: { ...slice, [edge]: onMap(value) } })

  return (
    <>
      <div
        className={OUTLINE}
        style={{ inset: [min_v, 1 - max_u, 1 - max_v, min_u].map(share).join(' ') }}
      />
      <MapHandle
        label="West edge of the crop"
        u={min_u}
        v={middle.v}
        onMove={({ u }) => set('min_u', Math.min(u, max_u - SMALLEST))}
      />
      <MapHandle
        label="East edge of the crop"
        u={max_u}
        v={middle.v}
        onMove={({ u }) => set('max_u', Math.max(u, min_u + SMALLEST))}
      />
      <MapHandle
        label="North edge of the crop"
        u={middle.u}
        v={min_v}
        onMove={({ v }) => set('min_v', Math.min(v, max_v - SMALLEST))}
      />
      <MapHandle
        label="South edge of the crop"
        u={middle.u}
        v={max_v}
        onMove={({ v }) => set('max_v', Math.max(v, min_v + SMALLEST))}
      />
    </>
  )
}

function CircleHandles({ crop: { circle }, onChange }: CropProps<'circle'>): ReactElement {
  // The rim's handle goes on the side with more room.
  const side = circle.u > 0.5 ? -1 : 1
  const set = (change: Partial<typeof circle>): void =>
    onChange({ type: 'circle', circle: { ...circle, ...change } })

  return (
    <>
      <div className="pointer-events-none absolute inset-0 overflow-hidden">
        <div
          className={`${OUTLINE} aspect-square -translate-1/2 rounded-full`}
          style={discStyle(circle)}
        />
      </div>
      <MapHandle label="Centre of the crop" u={circle.u} v={circle.v} onMove={set} />
      <MapHandle
        label="Rim of the crop"
        u={circle.u + side * circle.radius}
        v={circle.v}
        onMove={({ u }) => set({ radius: onMap(Math.max(SMALLEST, side * (u - circle.u))) })}
      />
    </>
  )
}
