import type { ReactElement } from 'react'
import type { LegendContent, OverlayContent } from '@/lib/render/overlay/overlay-content'
import type { LobbyContent, QuestionContent } from '@/lib/render/overlay/overlay-content'

/** What the canvas shows in writing, for screen readers. */
export function OverlayText({ content }: { content: OverlayContent }): ReactElement {
  const { credit, legend, join, lobby, question, sceneTitle } = content
  return (
    <section aria-label="On the dome" className="sr-only">
      {sceneTitle && <h1>{sceneTitle}</h1>}
      {lobby && <LobbyText {...lobby} />}
      {question && <QuestionText {...question} />}
      {join && (
        <p>
          Go to <span>{join.address}</span> and type the code <strong>{join.code}</strong>
        </p>
      )}
      {legend && <LegendText {...legend} />}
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

function QuestionText({ prompt, options, status, winner, turnout }: QuestionContent): ReactElement {
  return (
    <>
      <h1>{prompt}</h1>
      <p aria-live="polite">{winner ? `${status}: ${winner.label}` : status}</p>
      <ul aria-label="Votes">
        {options.map(({ id, label, count }) => (
          <li key={id}>{`${label}: ${count}`}</li>
        ))}
      </ul>
      <p>{turnout}</p>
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
