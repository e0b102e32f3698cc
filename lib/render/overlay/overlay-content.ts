import type { Legend } from '@/lib/protocol/legend'
import type { GuestName, HostShowState, LiveQuestion } from '@/lib/protocol/show-state'
import { localize } from '@/lib/protocol/text'

export interface JoinContent {
  code: string
  url: string
  /** What to type, for those who cannot scan. */
  address: string
}

export interface LobbyContent {
  title: string
  headcount: string
  guests: GuestName[]
}

export interface OptionContent {
  id: string
  label: string
  color: string
  count: number
}

export interface QuestionContent {
  id: string
  prompt: string
  options: OptionContent[]
  open: boolean
  winner?: OptionContent
  status: string
  turnout: string
}

export interface LegendContent {
  title: string
  kind: Legend['kind']
  stops: { color: string; label: string }[]
  note?: string
}

/** All that is written over the city, as plain text, for the picture and for screen readers. */
export interface OverlayContent {
  credit: string
  legend?: LegendContent
  join?: JoinContent
  /** There is at most one of these three. */
  lobby?: LobbyContent
  question?: QuestionContent
  sceneTitle?: string
}

export function overlayContent(
  credit: string,
  legend: Legend | undefined,
  show: HostShowState | undefined,
): OverlayContent {
  const city = { credit, legend: legend && legendContent(legend) }
  if (!show) return city

  const shared = { ...city, join: joinContent(show) }
  if (show.question) return { ...shared, question: questionContent(show.question) }
  if (!show.scene.lobby) return { ...shared, sceneTitle: localize(show.scene.title) }
  const headcount =
    show.guests === 0 ? 'Be the first to join' : `${counted(show.guests, 'guest')} here`
  return { ...shared, lobby: { title: localize(show.title), headcount, guests: show.roster } }
}

function joinContent({ code, joinUrl }: HostShowState): JoinContent {
  return { code, url: joinUrl, address: new URL(joinUrl).host }
}

function questionContent(question: LiveQuestion): QuestionContent {
  const options = question.options.map(({ id, label, color }) => ({
    id,
    label: localize(label),
    color,
    count: question.tally[id] ?? 0,
  }))
  const winner = question.open ? undefined : options.find(({ id }) => id === question.winner)
  return {
    id: question.id,
    prompt: localize(question.prompt),
    options,
    open: question.open,
    winner,
    status: statusOf(question),
    turnout: counted(question.answered, 'vote'),
  }
}

function statusOf({ open, winner }: LiveQuestion): string {
  if (open) return 'Vote on your phone'
  return winner === null ? 'Voting has closed' : 'You chose'
}

function legendContent({ title, kind, stops, note }: Legend): LegendContent {
  return {
    title: localize(title),
    kind,
    stops: stops.map(({ color, label }) => ({ color, label: localize(label) })),
    note: note === undefined ? undefined : localize(note),
  }
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`
}
