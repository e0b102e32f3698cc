import { Gauge } from 'lucide-react'
import { useSyncExternalStore, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { TESTED_SIZES, type SpeedReport, type SpeedTest } from '@/lib/render/quality/speed-test'

/** A rate this near the display's counts as holding it. */
const HOLDS = 0.92

export function TestButton({ onStart }: { onStart: () => void }): ReactElement {
  return (
    <Button onClick={onStart} title="A short flight, which the dome shows in place of the show">
      <Gauge aria-hidden className="size-4" /> Test this computer
    </Button>
  )
}

interface TestReportProps {
  test: SpeedTest
  displayFps: number
  onClose: () => void
}

export function TestReport({ test, displayFps, onClose }: TestReportProps): ReactElement {
  const report = useSyncExternalStore(test.changes.add, () => test.report)
  const { card, fps, isDone } = report

  return (
    <section aria-label="Test of this computer" className="flex flex-col gap-3">
      <h2 className="font-display text-xl font-medium">Test of this computer</h2>
      <p>
        <span className="text-muted">Graphics card: </span>
        <strong className="font-medium">{card?.name ?? '…'}</strong>
      </p>
      {card?.isSoftware && (
        <Notice tone="warning">
          The browser is drawing in software, without a graphics card. Turn on graphics acceleration
          in its settings, update the card’s driver, and restart it.
        </Notice>
      )}
      <table className="w-full border-separate border-spacing-y-1 tabular-nums">
        <caption className="pb-1 text-left text-muted">
          A dome master at full quality, by pixels a side
        </caption>
        <tbody>
          {TESTED_SIZES.map((size, at) => {
            const rate = fps[at]
            const waiting = isDone ? 'Not tried' : at === fps.length ? 'Flying…' : ''
            return (
              <tr key={size}>
                <th scope="row" className="w-12 text-left font-medium">
                  {size}
                </th>
                <td aria-hidden>
                  <div className="h-2 overflow-hidden rounded-full bg-line">
                    <div
                      className={`h-full rounded-full ${(rate ?? 0) >= displayFps * HOLDS ? 'bg-good' : 'bg-glow'}`}
                      style={{ width: `${Math.min((rate ?? 0) / displayFps, 1) * 100}%` }}
                    />
                  </div>
                </td>
                <td className={`w-20 text-right ${rate === undefined ? 'text-muted' : ''}`}>
                  {rate === undefined ? waiting : `${rate.toFixed(rate < 10 ? 1 : 0)} fps`}
                </td>
              </tr>
            )
          })}
        </tbody>
      </table>
      <p role="status" className="font-medium">
        {isDone && advice(report, displayFps)}
      </p>
      <Button autoFocus onClick={onClose}>
        {isDone ? 'Close' : 'Stop the test'}
      </Button>
    </section>
  )
}

function advice({ fps }: SpeedReport, displayFps: number): string {
  const size = TESTED_SIZES.findLast((_, at) => (fps[at] ?? 0) >= displayFps * HOLDS)
  if (!size)
    return `It cannot hold the display’s ${displayFps} fps at any size. A moving picture will be soft, and may stutter.`
  const holds = `It holds the display’s ${displayFps} fps up to a master of ${size}.`
  return size === TESTED_SIZES.at(-1)
    ? holds
    : `${holds} Beyond that, Auto draws a moving city with fewer pixels.`
}
