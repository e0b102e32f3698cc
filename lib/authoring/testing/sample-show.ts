import fc from 'fast-check'
import '@/lib/protocol/testing/seed'

export const layers = (...list) => ({ type: 'LayerRequest', layers: list })
export const image = (raster) => ({ type: 'image', id: raster, raster })

export const sampleShow = () => ({
  format: 1,
  title: { en: 'The harbour', sv: 'Hamnen' },
  languages: ['en', 'sv'],
  scenes: [
    { id: 'welcome', title: 'Welcome', lobby: true, cues: [layers(image('water'))] },
    {
      id: 'vote',
      title: 'Vote',
      question: {
        id: 'use',
        kind: 'choice',
        prompt: 'What should it become?',
        options: [
          { id: 'park', label: 'A park', cues: [layers(image('parks'))], next: 'end' },
          { id: 'homes', label: 'Homes', color: '#00AA55' },
        ],
      },
    },
    { id: 'end', title: 'Thank you' },
  ],
})

const words = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 30 }),
  fc.constantFrom(
    '// no comment',
    '/* nor this',
    '“Quoted”, she said: “yes”',
    'a\\b"c\n',
    '\u00a0',
  ),
)
const text = fc.oneof(words, fc.record({ en: words, sv: words }, { requiredKeys: ['en'] }))
const ids = (names) => fc.shuffledSubarray(names, { minLength: 1 })
const some = (fields, ...requiredKeys) => fc.record(fields, { requiredKeys, noNullPrototype: true })
const layer = fc.constantFrom(image('water'), { ...image('parks'), opacity: 1 })
const cues = fc.array(
  fc.oneof(
    layer.map((one) => layers(one)),
    layer.map((one) => ({ ...layers(one), flush: false })),
    some({ type: fc.constant('LightRequest'), solar_time: fc.nat(24) }, 'type'),
  ),
  { maxLength: 3 },
)
const options = ids(['a', 'b', 'c']).chain((list) =>
  fc.tuple(...list.map((id) => some({ id: fc.constant(id), label: text, cues }, 'id', 'label'))),
)

function question(id) {
  const kinds = [
    { kind: fc.constant('choice'), options, max: fc.integer({ min: 1, max: 2 }) },
    { kind: fc.constant('rank'), options },
    { kind: fc.constant('scale'), max: fc.constantFrom(10, 24), unit: text },
  ]
  return fc.oneof(
    ...kinds.map((fields) => {
      const required = ['id', 'prompt', 'kind', ...('options' in fields ? ['options'] : [])]
      return some(
        { id: fc.constant(id), prompt: text, hidden: fc.boolean(), ...fields },
        ...required,
      )
    }),
  )
}

function scene(id) {
  const fields = { title: text, notes: text, lobby: fc.boolean(), cues, question: question(id) }
  return some({ id: fc.constant(id), ...fields, mine: fc.nat(3) }, 'id', 'title')
}

/** Any show that can run, with some defaults spelled out and some unknown fields. */
export const anyShow = fc.record(
  {
    format: fc.constant(1),
    title: text,
    scenes: ids(['one', 'two', 'three', 'four']).chain((list) => fc.tuple(...list.map(scene))),
  },
  { noNullPrototype: true },
)
