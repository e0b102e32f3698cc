import { useId, type ReactElement } from 'react'

const DOME = 'M8 120a112 112 0 0 1 224 0'
const FAR_SKYLINE =
  'M8 120v-14h16v-8h12v10h10V88h12v14h14V80h11v20h20V84h14v12h22V72h11v26h16V86h13v14h12v-8h13v12h14v-6h14v22z'
const NEAR_SKYLINE =
  'M8 120v-6h22v-7h14v5h12V98l8-7 8 7v12h12V90h13v16h9V82l5-20 5 20v22h10v-9h16v13h10V84h14v22h10v5h8v-7a8 8 0 0 1 16 0v9h32v7z'
const WINDOWS = 'M63 102h2M88 96h2m2 6h2m16-14h2m19 13h2m3 6h2m18-17h2m2 6h2m-6 6h2m33 5h2M36 113h2'
const STARS = [
  { cx: 52, cy: 62, r: 0.9 },
  { cx: 78, cy: 40, r: 1.3 },
  { cx: 96, cy: 58, r: 0.8 },
  { cx: 112, cy: 26, r: 0.9 },
  { cx: 136, cy: 48, r: 1.1 },
  { cx: 158, cy: 30, r: 0.8 },
  { cx: 178, cy: 56, r: 1.4 },
  { cx: 202, cy: 76, r: 0.8 },
]

/** A small city at dusk under a dome. */
export function DomeArt({ className }: { className?: string }): ReactElement {
  const id = useId()
  return (
    <svg viewBox="0 0 240 124" aria-hidden className={className}>
      <radialGradient id={`${id}sky`} cx="0.5" cy="1.05" r="1">
        <stop offset="0" stopColor="#ffc46b" stopOpacity="0.8" />
        <stop offset="0.4" stopColor="#b0708a" stopOpacity="0.32" />
        <stop offset="1" stopColor="#344a82" stopOpacity="0.16" />
      </radialGradient>
      <clipPath id={`${id}inside`}>
        <path d={DOME} />
      </clipPath>
      <path d={DOME} fill={`url(#${id}sky)`} />
      {STARS.map((star, index) => (
        <circle
          key={star.cx}
          {...star}
          className="animate-twinkle fill-ink"
          style={{ animationDelay: `${index * -1.7}s` }}
        />
      ))}
      <g clipPath={`url(#${id}inside)`}>
        <path d={FAR_SKYLINE} className="fill-raised/70" />
        <path d={NEAR_SKYLINE} className="fill-night" />
      </g>
      <path d={WINDOWS} strokeWidth="2.4" className="fill-none stroke-glow/80" />
      <path d={`${DOME}M1 120h238`} strokeLinecap="round" className="fill-none stroke-glow/70" />
    </svg>
  )
}
