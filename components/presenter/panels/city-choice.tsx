import { Building2, Check, LoaderCircle } from 'lucide-react'
import { use, useState, type ReactElement } from 'react'
import { ConfirmDialog } from '@/components/presenter/controls/confirm-button'
import { Group } from '@/components/presenter/controls/group'
import { CityImportContext, ImportCard } from '@/components/presenter/data/city/import-card'
import { changeOfCity } from '@/components/presenter/data/city/import-sheet'
import { counted, folded } from '@/components/presenter/format'
import { fetchWithToken, useFetched, usePicture } from '@/components/presenter/use-fetched'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { Notice } from '@/components/ui/notice'
import {
  CITY_ROUTES,
  CityList,
  type CityChoice as Choice,
  type CitySummary,
} from '@/lib/protocol/city-list'
import { errorMessage } from '@/lib/protocol/problem'

export function CityChoice({ presenter, show }: PresenterProps): ReactElement {
  const imports = String(use(CityImportContext).importing?.ended)
  const { data, error, isLoading } = useFetched(presenter, CITY_ROUTES.list, CityList, imports)
  const [wanted, setWanted] = useState<CitySummary>()
  const [opening, setOpening] = useState<CitySummary>()
  const [failure, setFailure] = useState('')
  // Pins that are on their way belong to the map that they were put on.
  const isLocked = show.question?.open ?? false

  function open(city: CitySummary): void {
    setOpening(city)
    setFailure('')
    const body = JSON.stringify({ name: city.name } satisfies Choice)
    void fetchWithToken(CITY_ROUTES.list, presenter.token, {}, { method: 'PUT', body })
      .catch((thrown: unknown) => setFailure(errorMessage(thrown)))
      .finally(() => setOpening(undefined))
  }

  function pick(city: CitySummary): void {
    if (city.current) return
    if (show.elapsed.showMs === null) open(city)
    else setWanted(city)
  }

  return (
    <Group title="City" isLoading={isLoading}>
      {error && <Notice tone="error">The cities cannot be listed. {error}</Notice>}
      {failure && <Notice tone="error">{failure}</Notice>}
      <ul className="flex flex-col gap-1.5">
        {data?.cities.map((city) => (
          <li key={city.name ?? ''}>
            <button
              type="button"
              aria-pressed={city.current}
              disabled={
                !city.current && (isLocked || opening !== undefined || city.problem !== undefined)
              }
              onClick={() => pick(city)}
              className="flex w-full items-center gap-3 rounded-xl border border-line p-1.5 pe-3.5 text-start text-sm not-disabled:cursor-pointer disabled:text-muted aria-pressed:bg-raised"
            >
              <Preview city={city} token={presenter.token} />
              <span className="flex min-w-0 flex-1 flex-col items-start wrap-anywhere">
                <bdi className="font-medium">{titleAmong(data.cities, city)}</bdi>
                <span className="text-xs text-muted">{city.problem ?? describe(city)}</span>
                {city.isOutdated && (
                  <span className="text-xs text-glow">
                    From an older Kupol. Import it again for terrain, plans and figures.
                  </span>
                )}
              </span>
              {city.current && <Check className="size-4 shrink-0 text-good" />}
              {city === opening && <LoaderCircle className="size-4 shrink-0 animate-spin" />}
            </button>
          </li>
        ))}
      </ul>
      {isLocked && <p className="text-xs text-muted">Close the question to change the city.</p>}
      <ImportCard />
      {wanted && (
        <ConfirmDialog
          confirmation={changeOfCity(wanted.title)}
          onConfirm={() => open(wanted)}
          onClose={() => setWanted(undefined)}
        />
      )}
    </Group>
  )
}

/** Two imports of one place are told apart by their folders' names, such as "Porto 2". */
function titleAmong(cities: CitySummary[], { name, title }: CitySummary): string {
  const isShared = cities.some(
    (other) => other.name !== name && folded(other.title) === folded(title),
  )
  return isShared && name !== null && folded(name) !== folded(title) ? name : title
}

function describe({ name, size }: CitySummary): string {
  const measures = size
    ? [counted(size.buildings, 'building'), `${(size.widthM / 1000).toFixed(1)} km wide`]
    : []
  return (name === null ? ['Comes with Kupol', ...measures.slice(1)] : measures).join(' · ')
}

function Preview({
  city: { name, size, version },
  token,
}: {
  city: CitySummary
  token: string
}): ReactElement {
  // The version is only there to fetch it again after a new import.
  const query = new URLSearchParams({ ...(name !== null && { name }), version: version ?? '' })
  const address = usePicture(size && `${CITY_ROUTES.preview}?${query}`, token)

  return (
    <span className="grid aspect-8/5 w-22 shrink-0 place-items-center overflow-hidden rounded-lg bg-night">
      {address ? (
        <img src={address} alt="" className="size-full origin-[50%_65%] scale-135" />
      ) : (
        <Building2 className="size-5 text-muted" />
      )}
    </span>
  )
}
