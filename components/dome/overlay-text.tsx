import type { ReactElement } from 'react'
import type {
  LegendContent,
  LobbyContent,
  OverlayContent,
} from '@/lib/render/overlay/overlay-content'
import { phrasesIn } from '@/lib/render/overlay/phrases'
import type { QuestionContent } from '@/lib/render/overlay/questions/question-display'

/** What the canvas shows in writing, for screen readers. */
export function OverlayText({ content }: { content: OverlayContent }): ReactElement {
  const { credit, legend, join, lobby, question, sceneTitle, figures, comparison } = content
  const { language, countdown, featured, steering, rehearsal, simulation, guide } = content
  const { goTo, typeCode, timeLimit } = phrasesIn(language)
  return (
    <section aria-label="On the dome" lang={language} className="sr-only">
      {rehearsal && <p>{rehearsal}</p>}
      {sceneTitle && <h1>{sceneTitle}</h1>}
      {lobby && <LobbyText {...lobby} />}
      {question && <QuestionText {...question} />}
      {comparison && <p>{comparison}</p>}
      {figures && (
        <Lines label={figures.estimate} lines={figures.figures.map(({ sentence }) => sentence)} />
      )}
      {countdown && <p>{timeLimit(Math.round(countdown.totalMs / 1000))}</p>}
      {featured && <p aria-live="polite">{`${featured.eyebrow}: ${featured.text}`}</p>}
      {steering && <p>{steering}</p>}
      {join && (
        <p>
          {goTo} <span>{join.address}</span> {typeCode} <strong>{join.code}</strong>
        </p>
      )}
      {legend && <LegendText {...legend} />}
      {guide?.caption && <p aria-live="polite">{`${guide.name}: ${guide.caption}`}</p>}
      {content.caption && <p aria-live="polite">{content.caption}</p>}
      {simulation && <p>{simulation}</p>}
      <p>{credit}</p>
    </section>
  )
}

function LobbyText({ title, headcount, guests }: LobbyContent): ReactElement {
  return (
    <>
      <h1>{title}</h1>
      <p>{headcount}</p>
      <ul aria-label="Guests">
        {guests.map(({ user, name }) => (
          <li key={user}>{name}</li>
        ))}
      </ul>
    </>
  )
}

function LegendText({ title, stops, note }: LegendContent): ReactElement {
  return (
    <section aria-label="Legend">
      <h2>{title}</h2>
      <p>
        {stops
          .map(({ label }) => label)
          .filter(Boolean)
          .join(', ')}
      </p>
      {note && <p>{note}</p>}
    </section>
  )
}

function QuestionText({ prompt, results, status, turnout }: QuestionContent): ReactElement {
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
