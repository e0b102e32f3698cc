import { Aperture, History, Paintbrush, Pencil, Play, X } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Sheet } from '@/components/presenter/controls/sheet'
import {
  fieldMark,
  MistakeNotes,
  useForm,
  useMistakes,
  type Binding,
} from '@/components/presenter/editor/form/form'
import { counted } from '@/components/presenter/format'
import { CityPicture } from '@/components/presenter/picture/live-map'
import { PictureTools } from '@/components/presenter/picture/picture-controls'
import { usePictureEditor } from '@/components/presenter/picture/use-picture-editor'
import { useSurvey } from '@/components/presenter/plan/use-survey'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import {
  isOwn,
  LOOK_PARTS,
  requestsIn,
  withLook,
  type LookPart,
  type PlanSoFar,
} from '@/lib/authoring/look'
import { placeName } from '@/lib/authoring/place-name'
import type { MediaRequest } from '@/lib/protocol/media-cue'
import { CLEAR_MEDIA } from '@/lib/twin/media'
import { applyRequests, INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import { cueLines, type CueLine } from './cue-lines'
import { IglooCueButton } from './igloo-cue-button'
import {
  CueFace,
  MediaCueButton,
  mediaCueOf,
  MediaCueSheet,
  type MediaCue,
} from './media-cue-sheet'

export type PlanBefore = Omit<PlanSoFar, 'settled'>

interface LookFieldProps {
  cues: Binding<unknown[]>
  /** What is cued first, such as the scene's cues before an option's. */
  before?: unknown[]
  plan: PlanBefore
}

/** A scene's or an option's cues, in words, and the ways to capture and try them. */
export function LookField({ cues, before = [], plan }: LookFieldProps): ReactElement {
  const { presenter, city } = useForm()
  const { show, status } = presenter
  const [isSettingUp, setSettingUp] = useState(false)
  const [leftOut, setLeftOut] = useState(0)
  const [audiences, setAudiences] = useState(0)
  const hasDome = status.state === 'connected' && Boolean(show?.code) && presenter.picture !== null
  const [editedMedia, setEditedMedia] = useState<MediaCue>()
  // Of several, only the last would show.
  const mediaAt = cues.value.findLastIndex(mediaCueOf)
  const isEmpty = cues.value.length === 0

  function capture(parts: readonly LookPart[], edited?: TwinState): void {
    if (!presenter.picture) return
    const picture = { ...presenter.picture, ...edited }
    const settled = applyRequests(INITIAL_TWIN, requestsIn(before)).plan
    const standing = [...new Set([...plan.standing, ...settled.map(({ id }) => id)])]
    cues.set(withLook(cues.value, picture, parts, { ...plan, standing, settled }))
    setAudiences(
      parts.includes('plan') ? picture.plan.filter(({ id }) => plan.isAudiences(id)).length : 0,
    )
    setLeftOut(parts.includes('layers') ? picture.blanked.filter((id) => isOwn({ id })).length : 0)
    setSettingUp(false)
  }

  function setMedia(cue: MediaRequest): void {
    cues.set(mediaAt < 0 ? [...cues.value, cue] : cues.value.with(mediaAt, cue))
    setEditedMedia(undefined)
  }

  function showOnDome(): void {
    // As when the scene starts.
    if (presenter.picture?.media) presenter.send(CLEAR_MEDIA)
    for (const request of requestsIn([...before, ...cues.value])) presenter.send(request)
  }

  return (
    <div {...fieldMark(cues.path)} className="flex flex-col gap-3">
      {isEmpty ? (
        <p className="text-sm text-muted">The dome stays as it was.</p>
      ) : (
        <div className="grid items-start gap-x-4 gap-y-2 @sm:grid-cols-[11rem_1fr]">
          <LookPreview cues={[...before, ...cues.value]} media={mediaCueOf(cues.value[mediaAt])} />
          <ul aria-label="Cues" className="min-w-0">
            {cueLines(cues.value, city).map((line) => (
              <CueRow
                key={line.cues[0]}
                line={line}
                cues={cues}
                onEdit={
                  line.cues[0] === mediaAt
                    ? () => setEditedMedia(mediaCueOf(cues.value[mediaAt]))
                    : undefined
                }
              />
            ))}
          </ul>
        </div>
      )}
      {leftOut > 0 && (
        <Notice tone="warning" onDismiss={() => setLeftOut(0)}>
          The look lacks {counted(leftOut, 'layer')} too large to capture. Put such a picture in the
          datasets folder, and add it from there.
        </Notice>
      )}
      {audiences > 0 && (
        <Notice tone="calm" onDismiss={() => setAudiences(0)}>
          The look leaves out {counted(audiences, 'change')} that the audience built, since each
          audience builds its own.
        </Notice>
      )}
      <div className="flex flex-wrap gap-2 *:flex-auto @sm:*:flex-none">
        <Button disabled={!hasDome} onClick={() => setSettingUp(true)}>
          <Paintbrush className="size-4" />
          Set up a look
        </Button>
        <Button disabled={!hasDome} onClick={() => capture(LOOK_PARTS)}>
          <Aperture className="size-4" />
          Capture the dome
        </Button>
        {!isEmpty && (
          <Button disabled={!hasDome} onClick={showOnDome}>
            <Play className="size-4" />
            Show on the dome
          </Button>
        )}
        {mediaAt < 0 && <MediaCueButton onPick={setEditedMedia} />}
        <IglooCueButton presenter={presenter} onAdd={(cue) => cues.set([...cues.value, cue])} />
      </div>
      {!hasDome && (
        <p className="text-[0.8125rem] text-muted">
          Setting up, capturing and showing a look need a connected dome.
        </p>
      )}
      {editedMedia && (
        <MediaCueSheet
          cue={editedMedia}
          onUse={setMedia}
          onClose={() => setEditedMedia(undefined)}
        />
      )}
      {isSettingUp && (
        <LookSheet
          onRestore={isEmpty ? undefined : showOnDome}
          onUse={capture}
          onClose={() => setSettingUp(false)}
        />
      )}
    </div>
  )
}

interface CueRowProps {
  line: CueLine
  cues: Binding<unknown[]>
  onEdit?: () => void
}

function CueRow({ line, cues, onEdit }: CueRowProps): ReactElement {
  const depth = cues.path.length
  const mistakes = useMistakes(cues.path)
    .filter(({ path }) => line.cues.some((index) => index === path[depth]))
    .map((mistake) => ({
      ...mistake,
      // What is wrong with a file already begins with its name.
      message: [
        !(onEdit && mistake.path.at(-1) === 'name') && placeName(mistake.path.slice(depth + 1)),
        mistake.message,
      ]
        .filter(Boolean)
        .join(': '),
    }))

  return (
    <li>
      <div className="flex items-center gap-2.5 text-sm">
        <line.icon className="size-4 shrink-0 text-muted" />
        <span className="min-w-0 flex-1 wrap-anywhere">{line.text}</span>
        {onEdit && (
          <IconButton
            icon={Pencil}
            label={`Edit “${line.text}”`}
            className="-me-2.5 h-9! *:size-4"
            onClick={onEdit}
          />
        )}
        <IconButton
          icon={X}
          label={`Remove “${line.text}”`}
          className="-me-2.5 h-9! *:size-4"
          onClick={() => cues.set(cues.value.filter((_, index) => !line.cues.includes(index)))}
        />
      </div>
      <MistakeNotes mistakes={mistakes} />
    </li>
  )
}

/** A map of what these cues put on the city, with the picture or film that goes over it. */
function LookPreview({ cues, media }: { cues: unknown[]; media?: MediaCue }): ReactElement {
  const { presenter, city } = useForm()
  const site = useSurvey(presenter)?.site
  const requests = requestsIn(cues)

  return (
    <div
      aria-hidden
      className="@container relative w-full shrink-0 overflow-hidden rounded-xl bg-night ring-1 ring-line"
      style={{ aspectRatio: city ? city.widthM / city.heightM : 4 / 3 }}
    >
      <CityPicture
        picture={applyRequests(INITIAL_TWIN, requests)}
        site={site}
        hidesCamera={!requests.some(({ type }) => type === 'CameraRequest')}
      />
      {media && <CueFace name={media.name} isAlone={requests.length === 1} />}
    </div>
  )
}

interface LookSheetProps {
  /** Puts the look that is already there on the dome, to go on from it. */
  onRestore: (() => void) | undefined
  /** `edited` has the latest touches, which the server's picture may still lack. */
  onUse: (parts: readonly LookPart[], edited: TwinState) => void
  onClose: () => void
}

function LookSheet({ onRestore, onUse, onClose }: LookSheetProps): ReactElement {
  const { presenter } = useForm()
  const editor = usePictureEditor(presenter)
  const [parts, setParts] = useState<readonly LookPart[]>(LOOK_PARTS)
  const toggle = (part: LookPart): void =>
    setParts(LOOK_PARTS.filter((each) => parts.includes(each) !== (each === part)))

  const footer = (
    <>
      <div
        role="group"
        aria-label="What to keep"
        className="me-auto flex flex-wrap items-center text-sm"
      >
        <span className="pe-2 text-muted">Keep the</span>
        {LOOK_PARTS.map((part) => (
          <label key={part} className="flex h-11 cursor-pointer items-center gap-2 px-2">
            <input
              type="checkbox"
              checked={parts.includes(part)}
              onChange={() => toggle(part)}
              className="size-4.5 accent-glow"
            />
            {part}
          </label>
        ))}
      </div>
      {onRestore && (
        <Button tone="quiet" onClick={onRestore}>
          <History className="size-4" />
          Start from the earlier look
        </Button>
      )}
      <Button tone="primary" disabled={parts.length === 0} onClick={() => onUse(parts, editor)}>
        <Aperture className="size-4" />
        Use this look
      </Button>
    </>
  )

  return (
    <Sheet
      title="Set up a look"
      subtitle="What you change here shows on the dome at once."
      className="h-188 w-6xl"
      footer={footer}
      onClose={onClose}
    >
      <div className="-mx-4 -mb-5 min-h-0 flex-1">
        <PictureTools presenter={presenter} editor={editor} hidesMedia />
      </div>
    </Sheet>
  )
}
