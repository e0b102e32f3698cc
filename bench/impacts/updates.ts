import { format } from '@/bench/report'
import { CityLayout } from '@/lib/city/impacts/layout'
import { ImpactStudy } from '@/lib/city/impacts/study'
import { IMPACT_MODELS } from '@/lib/city/impacts/table'
import { at, sortedBy, times } from '@/lib/geometry/lists'
import { hashPlace, quantile, sum } from '@/lib/geometry/numbers'
import { sitingProblem } from '@/lib/plan/siting'
import { IMPACT_NAMES } from '@/lib/protocol/impacts'
import { Change, ChangeDesign } from '@/lib/protocol/plan'
import { percent, secondsOf, type CheckRow, type Subject } from './subject'

const WATER = { levelM: 2, rainMm: 50 }
const ROUNDS = 3
const PLACES_A_KIND = 5
const LINE_M = 100

/** Every kind of change with its default sizes, at places among the buildings that can take it. */
export function check(subject: Subject): CheckRow[] {
  const { survey } = subject
  const study = new ImpactStudy(survey)
  const names = IMPACT_NAMES.filter((name) => !study.missing[name])
  const afresh = (): unknown => {
    const layout = new CityLayout(survey)
    return names.map((name) => IMPACT_MODELS[name].assess(layout).figure(WATER))
  }
  const afreshS = quantile(
    times(ROUNDS, () => secondsOf(afresh)),
    0.5,
  )

  study.report({ changes: [], ...WATER })
  const kinds = ChangeDesign.options.flatMap(({ shape }) => {
    const kind = shape.kind.value
    const seconds = changesOf(kind, subject).map((change) =>
      secondsOf(() => study.report({ changes: [change], ...WATER })),
    )
    return seconds.length > 0 ? [{ kind, share: quantile(seconds, 0.5) / afreshS }] : []
  })
  const slowest = at(
    sortedBy(kinds, ({ share }) => share),
    -1,
  )
  const mean = sum(kinds.map(({ share }) => share)) / kinds.length
  return [
    {
      check: 'All figures after one change, over afresh',
      target: '≤ 10%',
      measured: `${percent(mean)} of ${format(afreshS, 2)} s (slowest: \`${slowest.kind}\`, ${percent(slowest.share)})`,
    },
  ]
}

function changesOf(kind: Change['kind'], { survey: { site, buildings } }: Subject): Change[] {
  const changes = sortedBy(buildings, ({ middle }) => hashPlace(middle, kind.length))
    .slice(0, 20 * PLACES_A_KIND)
    .flatMap(({ middle: [x, z] }) => {
      const [from, to] = [site.toMap([x, z]), site.toMap([x + LINE_M, z])]
      const line = [from, to].map(({ u, v }) => [u, v])
      const height = kind === 'raise' ? { heightM: 40 } : {}
      return Change.safeParse({ id: kind, kind, ...from, line, ...height }).data ?? []
    })
  return changes.filter((change) => !sitingProblem(change, site)).slice(0, PLACES_A_KIND)
}
