import { overlayContent } from '@/lib/render/overlay/overlay-content'

const COLORS = ['#5fdba7', '#5cc8ff', '#ffc46b', '#ff8fb1']
const LABELS = ['Parks and trees', 'Rivers and water', 'How tall it is', 'A tram to the harbour']

export const pictureAt = (at) => ({ url: `/picture/${at}`, width: 600, height: 400 })

/** A question of each kind, as the dome is told of it. */
export function sampleQuestions({ count = 3, pictured = false, label = '', ...fields } = {}) {
  const options = Array.from({ length: count }, (_, at) => ({
    id: `option ${at}`,
    label: label || LABELS[at % LABELS.length],
    color: COLORS[at % COLORS.length],
    picture: pictured ? pictureAt(at) : undefined,
  }))
  const tally = Object.fromEntries(options.map(({ id }, at) => [id, 30 - 2 * at]))
  const { revealed = false } = fields
  const leaders = ['Ada', 'Noor', 'Björn', 'Mei', 'Sam'].map((name, at) => ({
    name,
    points: 900 - 70 * at,
  }))
  const words = ['green', 'quiet', 'fair', 'swimmable', 'sunny', 'ours', 'bold', 'walkable', 'kind']
  const kinds = {
    choice: { options, tally, max: 1 },
    hidden: { kind: 'choice', options, tally: revealed ? tally : null, max: 1 },
    quiz: {
      options,
      tally: revealed ? tally : null,
      leaders,
      explanation: revealed ? 'You would barely notice. Nine cars in ten must go.' : null,
      timer: { totalMs: 30_000, leftMs: 21_000 },
    },
    rank: { options, tally },
    scale: {
      ...{ min: 10, max: 200, step: 5, unit: 'm', minLabel: 'More sun', maxLabel: 'More homes' },
      spread: { median: 85, counts: [0, 1, 3, 6, 9, 7, 4, 2, 0, 1, 0, 2] },
    },
    place: { hotspot: { u: 0.5, v: 0.5 } },
    words: { cloud: words.map((text, at) => ({ text, count: Math.ceil(12 / (at + 1)) })) },
    build: { pieces: options, tally, built: revealed ? [{ piece: 'option 0' }] : null },
  }
  return Object.entries(kinds).map(([id, own]) => ({
    id,
    kind: id,
    round: 1,
    prompt: 'What should the city spend its money on?',
    open: !revealed,
    revealed,
    answered: 60,
    timer: null,
    winner: revealed ? 'option 0' : null,
    ...own,
    ...fields,
  }))
}

export const LEGEND = {
  title: 'Traffic noise',
  kind: 'ramp',
  stops: ['45 dB', '55', '65', '75 dB'].map((label, at) => ({ label, color: COLORS[at] })),
  note: 'An estimate from the kinds of road.',
}

export const IMPACTS = {
  homes: { before: 41_390, now: 42_130 },
  green: { before: 20_000, now: 20_000 },
  sun: { before: 247.8, now: 245.1 },
}

export function sampleContent(show = {}, more = {}) {
  const state = {
    title: 'The city is yours',
    scene: { id: 'scene', title: 'Dawn over your city', lobby: false },
    language: 'en',
    code: 'QHFP',
    joinUrl: 'http://192.0.2.100:3000/j/QHFP',
    guests: 60,
    roster: ['Ada', 'Noor', 'Björn'].map((name) => ({ user: name, name })),
    ...show,
  }
  const picture = { credit: '© OpenStreetMap contributors', hasSimulatedTraffic: false }
  return { ...overlayContent(picture, state), ...more }
}
