import { Maximize2, Minimize2 } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { TabPanel, Tabs } from '@/components/presenter/controls/tabs'
import { GuidePanel } from '@/components/presenter/guide/guide-panel'
import { PictureControls } from '@/components/presenter/picture/picture-controls'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { GuestsPanel } from './guests-panel'
import { MessagesPanel } from './messages-panel'
import { SetupPanel } from './setup-panel'

const PANELS = {
  Guests: GuestsPanel,
  Messages: MessagesPanel,
  Guide: GuidePanel,
  Setup: SetupPanel,
}
type Panel = 'Picture' | keyof typeof PANELS

interface SidePanelProps extends PresenterProps {
  /** The panel fills the tab, but for the buttons that run the show. */
  enlarged: boolean
  onEnlarge: (enlarged: boolean) => void
}

export function SidePanel({ enlarged, onEnlarge, ...common }: SidePanelProps): ReactElement {
  const [panel, setPanel] = useState<Panel>('Picture')
  const { posts, words, names } = common.show
  const { guide } = common.presenter
  const waiting =
    names.length + [...posts, ...words].filter(({ approval }) => approval === 'pending').length
  const tabs = [
    { name: 'Picture' },
    { name: 'Guests' },
    { name: 'Messages', badge: waiting },
    { name: 'Guide', badge: guide.refusal || guide.state?.error ? 1 : 0 },
    { name: 'Setup' },
  ] as const
  const Content = panel === 'Picture' ? null : PANELS[panel]

  return (
    <section
      aria-label="Controls"
      className="flex min-h-0 min-w-0 flex-col border-line/70 [grid-area:side] max-lg:border-t max-sm:h-160 lg:border-s"
    >
      <div className="flex justify-between ps-3 pe-1 pt-2 pb-1">
        <Tabs<Panel>
          label="Controls"
          tabs={tabs}
          current={panel}
          onPick={setPanel}
          className="max-w-md grow *:px-1"
        />
        <IconButton
          icon={enlarged ? Minimize2 : Maximize2}
          label={enlarged ? 'Back to the scene and notes' : 'Enlarge this panel'}
          onClick={() => onEnlarge(!enlarged)}
          className="w-9 max-sm:hidden"
        />
      </div>
      <TabPanel
        key={panel}
        name={panel}
        className="@container relative min-h-0 flex-1 overflow-y-auto"
      >
        {Content ? (
          // The panel appears whole, so that a late list moves no switch from under a finger.
          <div className="grid items-start gap-x-10 gap-y-5 p-4 pt-3 has-aria-busy:invisible @2xl:grid-cols-2">
            <Content {...common} />
          </div>
        ) : (
          <PictureControls presenter={common.presenter} />
        )}
      </TabPanel>
    </section>
  )
}
