import { useState, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { QuestionScreen } from './ask/question-screen'
import { Interlude, type InterludeProps } from './between/interlude'
import { SteeringPad } from './between/steering-pad'
import { useStrings } from './language/use-strings'
import { useBackButton } from './state/history'

/** An open question comes first, then the marker, then whatever there is between questions. */
export function ShowScreen(props: InterludeProps): ReactElement {
  const { steer } = useStrings()
  const { guest } = props
  const { show, own, ballot, send } = guest
  const asked = show?.question?.open ? show.question : null
  const [roundPutAside, setRoundPutAside] = useState<number | null>(null)
  const putAside = Boolean(own?.steering) && asked?.round === roundPutAside
  useBackButton(putAside, () => setRoundPutAside(null))

  if (own?.steering && (!asked || putAside)) {
    return (
      <SteeringPad online={ballot.online} send={send}>
        {asked && <Button onClick={() => setRoundPutAside(null)}>{steer.back}</Button>}
      </SteeringPad>
    )
  }
  if (!show || !asked) return <Interlude {...props} />
  return (
    <>
      {own?.steering && <Button onClick={() => setRoundPutAside(asked.round)}>{steer.open}</Button>}
      <QuestionScreen key={asked.round} question={asked} heardAt={show.heardAt} guest={guest} />
    </>
  )
}
