import type { ReactElement } from 'react'
import type { GuestShowState } from '@/lib/protocol/guest-state'
import { choiceFor, type Answer, type Ballot } from './ballot'
import { QuestionScreen } from './question-screen'
import { ResultScreen } from './result-screen'
import { SceneScreen, WelcomeScreen } from './waiting-screens'

interface ShowScreenProps {
  show: GuestShowState | null
  name: string
  ballot: Ballot
  onAnswer: (answer: Answer) => void
  onLeave: () => void
}

export function ShowScreen({
  show,
  name,
  ballot,
  onAnswer,
  onLeave,
}: ShowScreenProps): ReactElement {
  const question = show?.question
  if (question?.open) {
    return (
      <QuestionScreen
        key={question.id}
        question={question}
        choice={choiceFor(ballot, question.id)}
        onChoose={(value) => onAnswer({ question: question.id, value })}
      />
    )
  }
  if (question) return <ResultScreen key={question.id} question={question} />
  if (!show || show.scene.lobby) return <WelcomeScreen show={show} name={name} onLeave={onLeave} />
  return <SceneScreen key={show.scene.id} scene={show.scene} onLeave={onLeave} />
}
