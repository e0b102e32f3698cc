import { Drama, Mic, Moon, Repeat } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import { Notice } from '@/components/ui/notice'
import { useWakeLock } from '@/components/ui/use-wake-lock'
import type { PresenterShowState } from '@/lib/protocol/show-state'
import { Banner } from './controls/banner'
import { TabPanel, Tabs } from './controls/tabs'
import { DataDrop } from './data/data-drop'
import { LiveView } from './displays/live-view'
import { ShowEditor } from './editor/show-editor'
import { SidePanel } from './panels/side-panel'
import { useFreshStills } from './picture/stills'
import { ProblemLinks, ProblemText, type ShowField } from './problem-links'
import { PastAudiences } from './results/past-audiences'
import { SharingBanner, SharingProvider } from './share/sharing'
import { BlockedSoundNotice } from './sound/sound-control'
import { positionOf } from './stage/position'
import { RunningOrder } from './stage/running-order'
import { SceneView } from './stage/scene-view'
import { Transport } from './stage/transport'
import { useClicker } from './stage/use-clicker'
import { useControls } from './stage/use-controls'
import { ShowStatus, TopBar } from './top-bar'
import { canCommand, type Presenter, type PresenterProps } from './use-presenter'

// ShowEditor is not loaded lazily: on a slow tablet, the Show tab's clocks would keep Suspense from
// ever showing it.
const PAGES = [{ name: 'Show' }, { name: 'Edit' }, { name: 'Results' }] as const
type Page = (typeof PAGES)[number]['name']

export function Dashboard(common: PresenterProps): ReactElement {
  const [page, setPage] = useState<Page>('Show')
  // Once opened, the editor stays mounted, so that a look at the show loses no draft.
  const [hasEdited, setHasEdited] = useState(false)
  if (page === 'Edit' && !hasEdited) setHasEdited(true)
  const [wanted, setWanted] = useState<ShowField>()
  useWakeLock(true)
  useFreshStills(common.presenter)

  function edit(field: ShowField): void {
    setWanted(field)
    setPage('Edit')
  }

  return (
    <SharingProvider token={common.presenter.token}>
      <DataDrop presenter={common.presenter} isEditing={page === 'Edit'}>
        <ProblemLinks {...common} onOpen={edit}>
          <div className="flex h-dvh flex-col">
            <TopBar>
              <Tabs
                label="Pages"
                tabs={PAGES}
                current={page}
                onPick={setPage}
                className="xl:*:px-4"
              />
              <ShowStatus {...common} />
            </TopBar>
            <ModeBanners {...common} />
            <Alerts {...common} />
            <main className="flex min-h-0 flex-1 flex-col">
              {page === 'Show' && (
                <TabPanel name="Show" className="min-h-0 flex-1">
                  <ShowTab {...common} />
                </TabPanel>
              )}
              {hasEdited && (
                <TabPanel
                  name="Edit"
                  hidden={page !== 'Edit'}
                  className="relative min-h-0 flex-1 overflow-y-auto"
                >
                  <ShowEditor {...common} wanted={wanted} />
                </TabPanel>
              )}
              {page === 'Results' && (
                <TabPanel name="Results" className="relative min-h-0 flex-1 overflow-y-auto">
                  <PastAudiences {...common} />
                </TabPanel>
              )}
            </main>
          </div>
        </ProblemLinks>
      </DataDrop>
    </SharingProvider>
  )
}

/** The Show tab. The grids are in globals.css. */
function ShowTab({ presenter, show }: PresenterProps): ReactElement {
  const position = positionOf(show)
  const controls = useControls(show, position, presenter.command)
  const disabled = !canCommand(presenter)
  const [enlarged, setEnlarged] = useState(false)

  useClicker((key) => {
    if (disabled) return
    if (key === 'blank') presenter.command({ action: 'blackout', on: !show.blackout })
    else controls.press(key)
  })

  return (
    <div className={classNames('group/desk relative h-full', enlarged ? 'desk-enlarged' : 'desk')}>
      {!enlarged && (
        <div className="flex min-h-0 min-w-0 flex-col border-line/70 [grid-area:order] max-sm:border-t sm:border-e">
          <RunningOrder show={show} disabled={disabled} onPick={controls.goTo} />
          {show.code !== null && <LiveView presenter={presenter} />}
        </div>
      )}
      {!enlarged && <SceneView presenter={presenter} show={show} position={position} />}
      <Transport position={position} controls={controls} disabled={disabled} />
      <SidePanel presenter={presenter} show={show} enlarged={enlarged} onEnlarge={setEnlarged} />
    </div>
  )
}

function Alerts({ presenter, show }: PresenterProps): ReactElement {
  const { error, dismissError } = presenter
  const outage = describeOutage(presenter, show)

  // A problem that was put away is shown again if it ends and comes back.
  const [putAway, setPutAway] = useState<string[]>([])
  const lasting = putAway.filter((problem) => show.problems.includes(problem))
  if (lasting.length < putAway.length) setPutAway(lasting)
  const problems = [...new Set(show.problems)].filter((problem) => !putAway.includes(problem))

  return (
    <div className="flex max-h-[22dvh] shrink-0 flex-col gap-1.5 overflow-y-auto border-b border-line/70 px-4 py-2 empty:hidden">
      {outage && <Notice tone="warning">{outage}</Notice>}
      <BlockedSoundNotice presenter={presenter} show={show} />
      {error && (
        <Notice tone="error" onDismiss={dismissError}>
          {error}
        </Notice>
      )}
      {problems.length > 0 && (
        <Notice
          tone="error"
          dismissLabel="Put away in Setup"
          onDismiss={() => setPutAway([...putAway, ...problems])}
        >
          <ProblemLines problems={problems} />
        </Notice>
      )}
    </div>
  )
}

const PROBLEMS_IN_SIGHT = 3

/** They share one notice, since a folder that has moved can bring dozens. */
function ProblemLines({ problems }: { problems: string[] }): ReactElement {
  const isLong = problems.length > PROBLEMS_IN_SIGHT
  return (
    <span className="-my-2 flex items-center gap-4">
      {isLong && (
        <span className="shrink-0 font-semibold max-sm:sr-only">{problems.length} problems</span>
      )}
      <span
        tabIndex={isLong ? 0 : undefined}
        className={classNames(
          'min-w-0 flex-1',
          isLong && 'max-h-24 overflow-y-auto border-bad/30 sm:border-s sm:ps-4',
        )}
      >
        {problems.map((problem) => (
          <span key={problem} className="block py-1.5">
            <ProblemText text={problem} />
          </span>
        ))}
      </span>
    </span>
  )
}

function describeOutage({ status, displays }: Presenter, show: PresenterShowState): string | null {
  if (status.state !== 'connected') {
    return 'This page has lost the server and keeps trying. What you see may be out of date.'
  }
  if (show.code === null) {
    return 'The show starts when the dome connects. On the dome’s computer, open the dome link that the server printed.'
  }
  if (!show.hostConnected && displays.length > 0) {
    return 'The dome is not connected. The show goes on in silence on the displays, until the dome link is opened.'
  }
  if (!show.hostConnected) {
    return 'The dome has dropped out. Guests can still answer, and the picture returns when the dome link is opened again.'
  }
  return null
}

/** The modes that must never be left on by mistake, each with its way out. */
function ModeBanners({ presenter: { command, guide }, show }: PresenterProps): ReactElement {
  return (
    <>
      {show.blackout && (
        <>
          <div className="pointer-events-none fixed inset-0 z-40 border-4 border-bad" />
          <Banner
            icon={Moon}
            title="Blackout"
            text="The dome is dark. It plays no sound."
            exit="Bring the picture back"
            onExit={() => command({ action: 'blackout', on: false })}
            className="bg-bad text-night"
          />
        </>
      )}
      {show.rehearsal && (
        <Banner
          icon={Drama}
          title="Rehearsal"
          text="Simulated guests are taking part, and no results are kept."
          exit="End rehearsal"
          onExit={() => command({ action: 'rehearse', guests: 0 })}
          className="bg-[repeating-linear-gradient(135deg,#2a1f52_0_14px,#221945_14px_28px)] text-violet-200"
        />
      )}
      {show.settings.exhibit && (
        <Banner
          icon={Repeat}
          title="Exhibit"
          text="The show runs and starts over by itself."
          exit="Take over"
          onExit={() => command({ action: 'configure', settings: { exhibit: false } })}
          className="bg-good/15 text-good"
        />
      )}
      {guide.state?.microphone === 'open' && (
        <Banner
          icon={Mic}
          title="Open microphone"
          text="The guide hears all that is said."
          exit="Close it"
          onExit={() => guide.order({ action: 'mute' })}
          className="bg-glow/15 text-glow"
        />
      )}
      <SharingBanner />
    </>
  )
}
