import { describeImpact, estimateIn, figuresOnShow } from '@/lib/protocol/impact-text'
import type { Legend } from '@/lib/protocol/legend'
import type { QuestionView, QuestionViewOf } from '@/lib/protocol/question-view'
import type { GuestName, HostShowState } from '@/lib/protocol/show-state'
import { localize } from '@/lib/protocol/text'
import type { GuideContent } from '@/lib/render/guide/guide-card'
import type { SlideWish } from '@/lib/render/media/slide-place'
import type { FiguresContent } from './cards/figures'
import { formatNumber, phrasesIn, type Phrases } from './phrases'
import type { Countdown } from './questions/countdown'
import { QUESTION_DISPLAYS } from './questions/kinds'
import { hiddenResults } from './questions/question-card'
import type {
  OptionContent,
  QuestionContent,
  QuestionDisplay,
  QuestionWording,
} from './questions/question-display'
import { isRightToLeft } from './text'

export interface JoinContent {
  code: string
  url: string
  /** What to type, for those who cannot scan. */
  address: string
  language: string
}

export interface LobbyContent {
  title: string
  headcount: string
  guests: GuestName[]
}

export interface LegendContent {
  title: string
  kind: Legend['kind']
  stops: { color: string; label: string }[]
  note?: string
  /** The word for an estimate, if the note says that it is one. */
  estimate?: string
}

interface FeaturedContent {
  eyebrow: string
  text: string
}

/** All that is written over the city, for the picture and for screen readers. */
export interface OverlayContent {
  language: string
  credit: string
  legend?: LegendContent
  join?: JoinContent
  featured?: FeaturedContent
  steering?: string
  rehearsal?: string
  simulation?: string
  /** Says that the city is drawn without its plan. */
  comparison?: string
  figures?: FiguresContent
  guide?: GuideContent
  /** What the narration is saying. */
  caption?: string
  /** The scene has captions, whose place is kept free between them. */
  isNarrated?: boolean
  /** By the renderer's clock. */
  sceneStartMs?: number
  /** The venue's own picture or film, which the signs make room for. */
  media?: { slide?: SlideWish; coversCity?: boolean }
  countdown?: Countdown
  /** There is at most one of these three. */
  lobby?: LobbyContent
  question?: QuestionContent
  sceneTitle?: string
}

/** What is to be said of the picture itself. */
interface AboutPicture {
  credit: string
  /** For a service with no show. */
  legend?: Legend
  hasSimulatedTraffic: boolean
  isBeforePlan?: boolean
}

/** `heardMs` is when the show's state arrived. */
export function overlayContent(
  picture: AboutPicture,
  show: HostShowState | undefined,
  heardMs = 0,
): OverlayContent {
  const language = show?.language ?? 'en'
  const legend = show ? show.legend : picture.legend
  const city = {
    language,
    credit: picture.credit,
    legend: legend ? legendContent(legend, language) : undefined,
    simulation: picture.hasSimulatedTraffic ? phrasesIn(language).simulatedTraffic : undefined,
    comparison: picture.isBeforePlan ? phrasesIn(language).before : undefined,
  }
  if (!show) return city
  const figures = figuresContent(show, picture)
  const sceneStartMs = heardMs - (show.sceneMs ?? 0)
  const isNarrated = Boolean(show.sound?.captions && show.sound.narration)
  return {
    ...city,
    figures,
    isNarrated,
    sceneStartMs,
    ...audienceContent(show),
    ...sceneContent(show, heardMs),
  }
}

/** In a comparison the figures go back with the city. */
function figuresContent(show: HostShowState, picture: AboutPicture): FiguresContent | undefined {
  const { language } = show
  const figures = figuresOnShow(show, language).map((figure) => {
    const before = show.impacts?.[figure.name]?.before ?? figure.before
    return picture.isBeforePlan
      ? describeImpact(figure.name, { before, now: before }, language)
      : figure
  })
  const { people, hectares } = phrasesIn(language)
  return figures.length > 0
    ? { figures, estimate: estimateIn(language), people, hectares }
    : undefined
}

function audienceContent(show: HostShowState): Partial<OverlayContent> {
  const { code, joinUrl, language, featured, steering } = show
  const phrases = phrasesIn(language)
  const join = { code, url: joinUrl, address: new URL(joinUrl).host, language }
  const votes = featured?.votes ? ` · ${phrases.upvotes(featured.votes)}` : ''
  return {
    join: show.locked ? undefined : join,
    featured: featured ? { eyebrow: phrases.fromAudience + votes, text: featured.text } : undefined,
    steering: steering ? phrases.steers(isolated(steering.name)) : undefined,
    rehearsal: show.rehearsal ? phrases.rehearsal : undefined,
  }
}

function sceneContent(show: HostShowState, heardMs: number): Partial<OverlayContent> {
  const { question, scene, guests, language } = show
  if (question) {
    const timer = question.open ? question.timer : null
    return {
      question: questionContent(question, language),
      countdown: timer ? { totalMs: timer.totalMs, endsMs: heardMs + timer.leftMs } : undefined,
    }
  }
  if (!scene.lobby) return { sceneTitle: localize(scene.title, [language]) }
  const phrases = phrasesIn(language)
  const headcount = guests === 0 && !show.locked ? phrases.beFirst : phrases.guests(guests)
  return { lobby: { title: localize(show.title, [language]), headcount, guests: show.roster } }
}

export function questionContent<Kind extends QuestionView['kind']>(
  question: QuestionViewOf<Kind> & { kind: Kind },
  language: string,
): QuestionContent {
  const { open, revealed, answered } = question
  const phrases = phrasesIn(language)
  const display: QuestionDisplay<Kind> = QUESTION_DISPLAYS[question.kind]
  const wording = display.wording(question, phrases)
  const turnout = wording.turnout ?? phrases.answers(answered)
  const results =
    display.results(question, language) ??
    hiddenResults(formatNumber(answered, language), turnout, optionsOf(question, language))
  const { winner, summary } = results
  const status = statusOf(question, wording, phrases)
  const votes = winner ? phrases.share(formatNumber(winner.count ?? 0, language), turnout) : turnout
  return {
    id: `${question.id} ${question.round}`,
    prompt: localize(question.prompt, [language]),
    picture: question.picture,
    open,
    revealed,
    answered,
    status,
    turnout,
    results,
    summary:
      revealed && summary ? { eyebrow: `${status} · ${votes}`, text: summary.text } : undefined,
  }
}

function optionsOf(question: QuestionView, language: string): OptionContent[] {
  const options =
    'options' in question ? question.options : 'pieces' in question ? question.pieces : []
  return options.map(({ id, label, color, picture }) => ({
    id,
    label: localize(label, [language]),
    color,
    picture,
  }))
}

function statusOf(question: QuestionView, wording: QuestionWording, phrases: Phrases): string {
  if (question.open) return wording.asking
  if (!question.revealed) return phrases.coming
  if ('tie' in question && question.tie) return phrases.tie[question.tie.settledBy ?? 'level']
  return question.answered === 0 ? (wording.unanswered ?? phrases.closed) : wording.revealed
}

function legendContent({ title, kind, stops, note }: Legend, language: string): LegendContent {
  const said = note === undefined ? undefined : localize(note, [language])
  const estimate = estimateIn(language)
  return {
    title: localize(title, [language]),
    kind,
    stops: stops.map(({ color, label }) => ({ color, label: localize(label, [language]) })),
    note: said,
    estimate: said?.toLowerCase().includes(estimate.toLowerCase()) ? estimate : undefined,
  }
}

/** Keeps a right-to-left name from turning the sentence around it. */
function isolated(name: string): string {
  return isRightToLeft(name) ? `\u2068${name}\u2069` : name
}
