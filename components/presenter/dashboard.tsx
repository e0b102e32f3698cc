import { useState, type ReactElement } from 'react'
import { PastAudiences } from '@/components/presenter/results/past-audiences'
import { useWakeLock } from '@/components/ui/use-wake-lock'
import { Alerts } from './alerts'
import { DataDrop } from './data/data-drop'
// Not lazy: on a slow tablet, the desk's clocks would keep Suspense from ever showing it.
import { ShowEditor } from './editor/show-editor'
import { HouseStatus } from './house-status'
import { ModeBanners } from './mode-banners'
import { useFreshStills } from './picture/use-fresh-stills'
import { ProblemLinks, type ShowField } from './problem-links'
import { SharingProvider } from './share/sharing'
import { ShowDesk } from './show-desk'
import { TabPanel, Tabs } from './controls/tabs'
import { TopBar } from './top-bar'
import type { DeskProps } from './use-presenter'

const PAGES = [{ name: 'Show' }, { name: 'Edit' }, { name: 'Results' }] as const
type Page = (typeof PAGES)[number]['name']

export function Dashboard(desk: DeskProps): ReactElement {
  const [page, setPage] = useState<Page>('Show')
  // Once opened, the editor stays mounted, so that a look at the show loses no draft.
  const [hasEdited, setHasEdited] = useState(false)
  if (page === 'Edit' && !hasEdited) setHasEdited(true)
  const [wanted, setWanted] = useState<ShowField>()
  useWakeLock(true)
  useFreshStills(desk.presenter)

  function edit(field: ShowField): void {
    setWanted(field)
    setPage('Edit')
  }

  return (
    <SharingProvider token={desk.presenter.token}>
      <DataDrop presenter={desk.presenter}>
        <ProblemLinks {...desk} onOpen={edit}>
          <div className="flex h-dvh flex-col">
            <TopBar>
              <Tabs
                label="Pages"
                tabs={PAGES}
                current={page}
                onPick={setPage}
                className="xl:*:px-4"
              />
              <HouseStatus {...desk} />
            </TopBar>
            <ModeBanners {...desk} />
            <Alerts {...desk} />
            <main className="flex min-h-0 flex-1 flex-col">
              {page === 'Show' && (
                <TabPanel name="Show" className="min-h-0 flex-1">
                  <ShowDesk {...desk} />
                </TabPanel>
              )}
              {hasEdited && (
                <TabPanel
                  name="Edit"
                  hidden={page !== 'Edit'}
                  className="relative min-h-0 flex-1 overflow-y-auto"
                >
                  <ShowEditor {...desk} wanted={wanted} />
                </TabPanel>
              )}
              {page === 'Results' && (
                <TabPanel name="Results" className="relative min-h-0 flex-1 overflow-y-auto">
                  <PastAudiences {...desk} />
                </TabPanel>
              )}
            </main>
          </div>
        </ProblemLinks>
      </DataDrop>
    </SharingProvider>
  )
}
