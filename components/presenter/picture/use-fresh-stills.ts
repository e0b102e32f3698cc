import { useEffect } from 'react'
import type { Presenter } from '@/components/presenter/use-presenter'
import { forgetStills } from './stills'

/** Forgets the stills when the city changes, and when the dome has read its datasets again. */
export function useFreshStills({ show, listen }: Presenter): void {
  const city = show?.city
  useEffect(() => forgetStills, [city])
  useEffect(
    () =>
      listen(({ type, index, max }) => {
        if (type === 'RecacheResponse' && Number(index) + 1 >= Number(max)) forgetStills()
      }),
    [listen],
  )
}
