import type { ReactElement } from 'react'
import { useStill } from './use-still'

export function Basemap({ className }: { className: string }): ReactElement | null {
  const still = useStill({ raster: 'basemap' })
  return still ? <img src={still} alt="" className={className} /> : null
}
