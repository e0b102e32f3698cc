import type { ReactElement } from 'react'
import type { QuestionContent } from '@/lib/render/overlay/questions/question-display'

export function QuestionText({ prompt, results, status, turnout }: QuestionContent): ReactElement {
  const { lines, winner, note, leaderboard } = results
  return (
    <>
      <h1>{prompt}</h1>
      <p aria-live="polite">{winner ? `${status}: ${winner.label}` : status}</p>
      <Lines label="Votes" lines={lines} />
      <p>{turnout}</p>
      {note && <p>{note}</p>}
      {leaderboard && (
        <Lines
          label={leaderboard.title}
          lines={leaderboard.leaders.map(({ name, points }) => `${name}: ${points}`)}
        />
      )}
    </>
  )
}

function Lines({ label, lines }: { label: string; lines: string[] }): ReactElement | null {
  if (lines.length === 0) return null
  return (
    <ol aria-label={label}>
      {lines.map((line, at) => (
        <li key={at}>{line}</li>
      ))}
    </ol>
  )
}
