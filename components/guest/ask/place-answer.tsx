import type { ReactElement } from 'react'
import { pointIn } from '@/components/guest/answer-values'
import { useStrings } from '@/components/guest/language/use-strings'
import { MapPicker } from '@/components/guest/map/map-picker'
import type { Answering } from './answering'
import { Receipt } from './receipt'

export function PlaceAnswer({ choice, hint, onAnswer }: Answering<'place'>): ReactElement {
  const words = useStrings().map
  return (
    <>
      <MapPicker pin={pointIn(choice?.value)} onPick={onAnswer} />
      <Receipt progress={choice?.progress} hint={hint ?? words.hint} />
    </>
  )
}
