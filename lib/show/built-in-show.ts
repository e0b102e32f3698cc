import type { DerivedLayerName } from '@/lib/protocol/city'
import { Show, SHOW_FORMAT } from '@/lib/protocol/show-file'

// Only derived layers, distances in map widths and the equinox, when the sun sets at six at every
// latitude. So the show suits any city.

function layers(...rasters: DerivedLayerName[]): object {
  const image = (raster: string): object => ({ type: 'image', id: raster, raster, emission: 1 })
  return { type: 'LayerRequest', flush: true, layers: rasters.map(image) }
}

function sun(hour: number): object {
  return { type: 'LightRequest', month: 3, day: 21, solar_time: hour }
}

function camera(view: { span: number; heading: number; pitch: number }): object {
  return { type: 'CameraRequest', u: 0.46, v: 0.45, orbit: 0, seconds: 6, ...view }
}

const SKYLINE = { span: 0.7, heading: -48, pitch: 19 }

export const BUILT_IN_SHOW: Show = Show.parse({
  format: SHOW_FORMAT,
  title: 'The city is yours',
  scenes: [
    {
      id: 'welcome',
      title: 'Welcome',
      lobby: true,
      text: 'Keep this page open. Your first vote is coming up.',
      notes:
        'Ask everyone to scan the code and give a name. Names appear on the dome as people ' +
        'join. Latecomers can join at any point.',
      cues: [layers(), sun(16.9), camera({ span: 0.68, heading: 24, pitch: 27 })],
    },
    {
      id: 'model',
      title: 'A city in miniature',
      text: 'Every street and building is drawn from map data. Look up and find the centre.',
      notes:
        'Let people get their bearings: point out the water, the parks and the tallest ' +
        'buildings. A model like this is called a digital twin, and data can be laid over it.',
      cues: [layers(), sun(14), camera(SKYLINE)],
    },
    {
      id: 'first-look',
      title: 'What the map knows',
      text: 'A city has more layers than the eye can see. You choose the first.',
      notes:
        'An easy first vote, so that everyone learns how it works. Close it when the bars stop ' +
        'moving, and give the room a moment with the result.',
      cues: [layers(), sun(16.4), camera({ span: 0.72, heading: -8, pitch: 44 })],
      question: {
        id: 'first-look',
        kind: 'choice',
        prompt: 'What should we reveal first?',
        options: [
          { id: 'parks', label: 'Parks and trees', color: '#5fdba7', cues: [layers('parks')] },
          { id: 'water', label: 'Rivers and water', color: '#5cc8ff', cues: [layers('water')] },
          {
            id: 'heights',
            label: 'How tall it is',
            color: '#ffc46b',
            cues: [layers('heights'), camera({ span: 0.72, heading: -24, pitch: 30 })],
          },
        ],
      },
    },
    {
      id: 'moving-in',
      title: 'Moving in',
      text: 'Imagine that you are looking for a home here.',
      notes:
        'Ask people to pick a spot before the vote, and see afterwards how it fares. The noise ' +
        'is an estimate from the kinds of road, not a measurement. Good transit and quiet ' +
        'streets are often at odds: ask who would swap one for the other.',
      cues: [layers(), sun(16.9), camera({ span: 0.8, heading: 6, pitch: 56 })],
      question: {
        id: 'moving-in',
        kind: 'choice',
        prompt: 'What matters most where you live?',
        options: [
          {
            id: 'transit',
            label: 'A short walk to transit',
            color: '#5cc8ff',
            cues: [layers('transit')],
          },
          { id: 'quiet', label: 'A quiet street', color: '#ff8fb1', cues: [layers('noise')] },
          {
            id: 'nature',
            label: 'Nature close by',
            color: '#5fdba7',
            cues: [layers('water', 'parks')],
          },
        ],
      },
    },
    {
      id: 'sun',
      title: 'Move the sun',
      text: 'The sun stands where it really would over this city, on the first day of spring.',
      notes:
        'Watch the shadows as the sun moves. Planners use this to see whom a new tower would ' +
        'leave in the shade.',
      cues: [layers(), sun(14.5), camera({ span: 0.52, heading: 10, pitch: 27 })],
      question: {
        id: 'sun',
        kind: 'choice',
        prompt: 'When would you like to see the city?',
        options: [
          { id: 'sunrise', label: 'At sunrise', color: '#ff8fb1', cues: [sun(6.7)] },
          { id: 'noon', label: 'At noon', color: '#ffc46b', cues: [sun(12)] },
          { id: 'night', label: 'At night', color: '#b9a2ff', cues: [sun(22), layers('lights')] },
        ],
      },
    },
    {
      id: 'goodnight',
      title: 'Good night',
      text: 'Thank you for steering the show. Enjoy the lights.',
      notes:
        'Take questions over the night view. "End show" signs the phones out and makes a new ' +
        'code for the next audience.',
      cues: [layers('lights'), sun(18.6), camera(SKYLINE)],
    },
  ],
})
