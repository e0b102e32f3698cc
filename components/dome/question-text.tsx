import type { ReactElement } from 'react'
import type { QuestionContent, Results } from '@/lib/render/overlay/question-content'

export function QuestionText(question: QuestionContent): ReactElement {
  const { prompt, results, status, winner, turnout } = question
  const quiz = results.kind === 'quiz' ? results : undefined
  return (
    <>
      <h1>{prompt}</h1>
      <p aria-live="polite">{winner ? `${status}: ${winner.label}` : status}</p>
      <Lines label="Votes" lines={linesOf(results)} />
      <p>{turnout}</p>
      {quiz?.explanation && <p>{quiz.explanation}</p>}
      {quiz?.leaderboard && (
        <Lines
          label={quiz.leaderboard.title}
          lines={quiz.leaderboard.leaders.map(({ name, points }) => `${name}: ${points}`)}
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

function linesOf(results: Results): string[] {
  switch (results.kind) {
    case 'hidden':
      return []
    case 'choice':
    case 'quiz':
      return results.options.map(({ label, count }) =>
        count === undefined ? label : `${label}: ${count}`,
      )
    case 'rank':
      return results.options.map(({ label }) => label)
    case 'scale': {
      const { median, ends } = results
      return [ends.join(' – '), ...(median ? [`${median.name}: ${median.text}`] : [])]
    }
    case 'place':
      return [results.ends.join(' – ')]
    case 'words':
      return results.words.map(({ text, count }) => `${text}: ${count}`)
  }
}
