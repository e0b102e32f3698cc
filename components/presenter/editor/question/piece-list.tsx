import { X } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { NumberField, SelectField, TextField } from '@/components/presenter/editor/form/fields'
import {
  field,
  fieldMark,
  items,
  MistakeNotes,
  useForm,
  useMistakes,
  type Binding,
} from '@/components/presenter/editor/form/form'
import { MediaField, PictureButton } from '@/components/presenter/media/media-field'
import {
  BUILDING_USES,
  CHANGE_KINDS,
  describeSizes,
  newDesign,
  type Sizes,
} from '@/components/presenter/plan/change-kinds'
import { KindGrid, KindIcon } from '@/components/presenter/plan/kind-grid'
import { moved, newId } from '@/lib/authoring/edits'
import { withText } from '@/lib/authoring/translations'
import { isSameJson } from '@/lib/authoring/values'
import type { ChangeKind } from '@/lib/protocol/plan'
import { MAX_OPTIONS, type Piece } from '@/lib/protocol/question'
import { optionColor } from '@/lib/protocol/question-text'
import type { Text } from '@/lib/protocol/text'
import { ColorAndOrder, MoreButton } from './row-parts'

/** In those of the show's languages that Kupol has a word in. */
function usualLabel(kind: ChangeKind, languages: readonly string[]): Text {
  const wordIn = (tag: string): string => CHANGE_KINDS[kind].piece[tag.split('-')[0] ?? ''] ?? ''
  return languages.reduce<Text>((label, tag) => withText(label, tag, wordIn(tag), languages), '')
}

export function PieceList({ pieces }: { pieces: Binding<Piece[]> }): ReactElement {
  const { languages } = useForm()
  const list = pieces.value
  const ofList = useMistakes(pieces.path)
    .filter(({ path }) => path.length === pieces.path.length)
    .map((mistake) =>
      list.length > 0 ? mistake : { ...mistake, message: 'Add at least one piece.' },
    )

  function add(kind: ChangeKind): void {
    const piece = { id: newId(kind), label: usualLabel(kind, languages), change: newDesign(kind) }
    pieces.set([...list, piece])
  }

  return (
    <div {...fieldMark(pieces.path)} className="flex flex-col gap-1.5">
      <h3 className="text-sm font-medium">Pieces that guests can place</h3>
      <ol className="flex flex-col gap-2 empty:hidden">
        {items(pieces).map((piece, index) => (
          <PieceRow
            key={piece.value.id}
            piece={piece}
            index={index}
            count={list.length}
            onMove={(to) => pieces.set(moved(list, index, to))}
            onDelete={() => pieces.set(list.toSpliced(index, 1))}
          />
        ))}
      </ol>
      <MistakeNotes mistakes={ofList} />
      {list.length < MAX_OPTIONS && (
        <>
          {list.length > 0 && <p className="mt-2 text-[0.8125rem] text-muted">Add another</p>}
          <KindGrid label="Add a piece" onPick={add} />
        </>
      )}
    </div>
  )
}

interface PieceRowProps {
  piece: Binding<Piece>
  index: number
  count: number
  onMove: (to: number) => void
  onDelete: () => void
}

function PieceRow(props: PieceRowProps): ReactElement {
  const { piece, index, onDelete } = props
  const { change, longestM } = piece.value
  const [isOpened, setOpened] = useState(false)
  const isOpen = useMistakes(piece.path).some(({ path }) => !path.includes('label')) || isOpened
  const name = `Piece ${index + 1}`
  const facts = [
    CHANGE_KINDS[change.kind].name,
    describeSizes(change),
    longestM && `up to ${longestM} m long`,
  ]

  return (
    <li aria-label={name} {...fieldMark(piece.path)} className="flex flex-col gap-2">
      <div className="flex items-start">
        <span className="flex h-11 items-center pe-3">
          <KindIcon kind={change.kind} color={optionColor(piece.value, index)} />
        </span>
        <TextField
          label={name}
          bare
          text={field(piece, 'label')}
          placeholder="What guests see"
          hint={!isOpen && facts.filter(Boolean).join(' · ')}
          className="me-1 flex-1"
        />
        <PictureButton of={name} name={field(piece, 'picture')} />
        <MoreButton about={name} isOpen={isOpen} onToggle={() => setOpened(!isOpen)} />
        <IconButton
          icon={X}
          label={`Delete ${name.toLowerCase()}`}
          className="-me-2.5"
          onClick={onDelete}
        />
      </div>
      {isOpen && <PieceDetails {...props} />}
    </li>
  )
}

const KIND_CHOICES = Object.entries(CHANGE_KINDS).map(([kind, { name }]) => ({
  value: kind as ChangeKind,
  text: name,
}))

function PieceDetails({ piece, index, count, onMove }: PieceRowProps): ReactElement {
  const { languages } = useForm()
  const change = field(piece, 'change')
  const design = change.value
  const values: Sizes = design
  const { sizes, onLine } = CHANGE_KINDS[design.kind]
  const setField = (fields: object, typedAt?: Binding<unknown>['path']): void =>
    change.set({ ...design, ...fields }, typedAt)

  function turnInto(kind: ChangeKind): void {
    const { label, longestM } = piece.value
    const isUsual = isSameJson(label, usualLabel(design.kind, languages))
    piece.set({
      ...piece.value,
      label: isUsual ? usualLabel(kind, languages) : label,
      change: newDesign(kind),
      longestM: CHANGE_KINDS[kind].onLine ? longestM : undefined,
    })
  }

  return (
    <div className="@container ms-7.5 mb-2 flex flex-col gap-4 rounded-xl border border-line/70 bg-raised/40 p-4">
      <MediaField label="Picture" kinds={['picture']} name={field(piece, 'picture')} />
      <div className="grid grid-cols-2 gap-4 @lg:grid-cols-3">
        <SelectField label="Kind" choices={KIND_CHOICES} current={design.kind} onPick={turnInto} />
        {sizes.map(({ field: size, label }) => (
          <NumberField
            key={size}
            label={label}
            unit="m"
            number={{
              value: values[size] ?? 0,
              path: [...change.path, size],
              set: (value: number, typedAt) => setField({ [size]: value }, typedAt),
            }}
          />
        ))}
        {design.kind === 'building' && (
          <SelectField
            label="Use"
            choices={BUILDING_USES}
            current={design.use}
            onPick={(use) => setField({ use })}
          />
        )}
        {(onLine || piece.value.longestM !== undefined) && (
          <NumberField
            label="Longest"
            unit="m"
            whenEmpty="Any length"
            number={field(piece, 'longestM')}
          />
        )}
      </div>
      <ColorAndOrder noun="piece" color={field(piece, 'color')} {...{ index, count, onMove }} />
    </div>
  )
}
