import { Blocks } from 'lucide-react'
import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { NumberField } from '@/components/presenter/editor/form/fields'
import { field, narrowed } from '@/components/presenter/editor/form/form'
import { PieceList } from '@/components/presenter/editor/question/piece-list'
import { counted } from '@/components/presenter/format'
import { STREET_EYE_M } from '@/components/presenter/picture/camera-moves'
import { share } from '@/components/presenter/picture/map-space'
import { PlanMap, type DrawnChange } from '@/components/presenter/plan/plan-shapes'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { Switch } from '@/components/ui/switch'
import { middleOf } from '@/lib/plan/drawing'
import { Change } from '@/lib/protocol/plan'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import type { DashboardKind, KindFieldsProps, PastResultsProps } from './kind'
import { OptionBars } from './option-bars'

export const build: DashboardKind<'build'> = {
  name: 'Build',
  Icon: Blocks,
  about: 'Guests place a piece on the map, and the favourites are built.',
  preview({ builds }) {
    const outcome =
      builds === 'all'
        ? 'Every piece is built.'
        : `The ${builds === 1 ? 'one with most support is' : `${builds} with most support are`} built.`
    return `Guests place a piece on the map. ${outcome}`
  },
  LiveResults: ({ question, presenter }) => (
    <BuildResults question={question} presenter={presenter} sameCity />
  ),
  PastResults: BuildResults,
  closingWarning: 'Nothing will be built.',
  hasUsualImpacts: true,
  Fields: ({ question }) => <PieceList pieces={field(question, 'pieces')} />,
  Settings: BuildSettings,
  Switches: ({ question }) => (
    <>
      <Switch
        label="Build every guest’s piece"
        hint="Not only those with most support."
        on={question.value.builds === 'all'}
        onSwitch={(all) => field(question, 'builds').set(all ? 'all' : 1)}
      />
      <Switch
        label="Look at what was built"
        hint="The camera goes there after the close."
        on={question.value.look}
        onSwitch={field(question, 'look').set}
      />
      {question.value.look && (
        <Switch
          label="Stand at its foot"
          hint="The room sees the winner rise from the street."
          on={question.value.eye !== undefined}
          onSwitch={(on) => field(question, 'eye').set(on ? STREET_EYE_M : undefined)}
        />
      )}
    </>
  ),
}

function BuildSettings({ question }: KindFieldsProps<'build'>): ReactElement {
  const builds = field(question, 'builds')
  if (builds.value === 'all') return <></>
  return (
    <NumberField
      label="How many are built"
      unit={builds.value === 1 ? 'favourite' : 'favourites'}
      whole
      number={narrowed(builds, builds.value)}
    />
  )
}

const MOST_RANKED = 8

type BuildView = QuestionViewOf<'build'>

/** A guest's answer or a built change, in its piece's colour. */
function drawn({ pieces }: BuildView, placed: { piece: string }, at: number): DrawnChange[] {
  const piece = pieces.find(({ id }) => id === placed.piece)
  const change = Change.safeParse({ id: String(at), ...piece?.change, ...placed }).data
  return change ? [{ ...change, color: piece?.color }] : []
}

function BuildResults({ question, presenter, sameCity }: PastResultsProps<'build'>): ReactElement {
  const placed = (question.placed ?? []).flatMap((each, at) => drawn(question, each, at))
  const built = (question.built ?? []).flatMap((each, at) => drawn(question, each, at))
  const isRanked = question.builds !== 'all'

  return (
    <div className="flex items-start gap-x-5 gap-y-3 @max-md:flex-col">
      {sameCity && (
        <PlanMap
          presenter={presenter}
          label="The pieces on the map"
          plan={built}
          proposals={built.length > 0 ? placed.map((each) => ({ ...each, strength: 0.4 })) : placed}
          className={classNames(
            '[--map-height:24dvh] @md:max-w-1/2 roomy:[--map-height:27dvh]',
            built.length > 0 ? 'max-lg:[--map-height:11.5dvh]' : 'max-lg:[--map-height:15dvh]',
          )}
        >
          {(site) =>
            built.slice(0, isRanked ? MOST_RANKED : 0).map((change, at) => {
              const { u, v } = site.toMap(middleOf(change, site))
              return (
                <span
                  key={change.id}
                  className="absolute -translate-y-full ps-1 pb-1"
                  style={{
                    left: `min(${share(u)}, 100% - 1.5rem)`,
                    top: `max(${share(v)}, 1.5rem)`,
                  }}
                >
                  <Rank rank={at + 1} color={change.color} />
                </span>
              )
            })
          }
        </PlanMap>
      )}
      <div className="flex w-full min-w-0 flex-col gap-2 text-sm">
        {built.length > 0 && <BuiltList question={question} />}
        {built.length > 0 && isRanked ? (
          <PieceCounts question={question} />
        ) : (
          <OptionBars
            question={{ ...question, options: question.pieces, winner: null }}
            unit="guest"
          />
        )}
        {question.built?.length === 0 && <Hint>Nothing was built.</Hint>}
        {placed.length > 0 && placed.length < question.answered && (
          <Hint>The map has the latest {placed.length} pieces.</Hint>
        )}
        {!sameCity && (
          <Hint>This was asked over another city. The downloads have its coordinates.</Hint>
        )}
      </div>
    </div>
  )
}

function Rank({ rank, color }: { rank: number; color: string | undefined }): ReactElement {
  return (
    <span
      className="grid size-5 shrink-0 place-items-center rounded-full border-2 bg-night text-[0.6875rem] font-semibold"
      style={{ borderColor: color }}
    >
      {rank}
    </span>
  )
}

function BuiltList({ question }: { question: BuildView }): ReactElement {
  const { pieces, builds, revealed } = question
  const built = question.built ?? []
  const title = revealed ? 'Built' : 'To be built'
  const count = question.builtCount ?? built.length
  if (builds === 'all')
    return <p className="eyebrow text-good">{`${title}: ${counted(count, 'piece')}`}</p>

  return (
    <div>
      <p className="mb-1 eyebrow text-good">{title}</p>
      <ol aria-label={title}>
        {built.slice(0, MOST_RANKED).map(({ id, piece, support }, at) => {
          const { label = piece, color } = pieces.find((each) => each.id === piece) ?? {}
          return (
            <li key={id} className="flex items-center gap-2.5 py-1">
              <Rank rank={at + 1} color={color} />
              <bdi className="min-w-0 flex-1 truncate font-medium">{inReaderLanguage(label)}</bdi>
              <span className="shrink-0 text-ink/75 tabular-nums">{counted(support, 'guest')}</span>
            </li>
          )
        })}
      </ol>
      {count > MOST_RANKED && <Hint>and {count - MOST_RANKED} more</Hint>}
    </div>
  )
}

function PieceCounts({ question: { pieces, tally } }: { question: BuildView }): ReactElement {
  return (
    <p className="border-t border-line/70 pt-2 text-xs text-muted">
      Placed in all:{' '}
      {pieces.map(({ id, label }, at) => (
        <span key={id}>
          {at > 0 && ' · '}
          <bdi>{inReaderLanguage(label)}</bdi>&nbsp;{(tally?.[id] ?? 0).toLocaleString('en')}
        </span>
      ))}
    </p>
  )
}
