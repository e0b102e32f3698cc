import { camera, COLORS, FROM_ABOVE, impact, ON_DOME, picture, say, traffic } from './cues'

const SURGE = { levelM: 2 }

/** The branches meet again. Each thing that the room builds here costs it something else. */
export const AFTERNOON = [
  {
    id: 'heat',
    title: say('The afternoon heat', 'Eftermiddagens värme'),
    duration: 50,
    needs: ['green'],
    text: say(
      'On a hot day, everyone needs a park close by. But a park takes the place of whatever stands there.',
      'En het dag behöver alla en park i närheten. Men en park tar platsen från det som står där.',
    ),
    notes: say(
      'Violet and pink show where it is far to a green space. The World Health Organization’s aim is 300 metres. The two places with most support are built: see how many homes each costs.',
      'Lila och rosa visar var det är långt till ett grönområde. Världshälsoorganisationens mål är 300 meter. De två platser som har mest stöd byggs: se hur många hem de kostar.',
    ),
    cues: [
      ...picture({ stack: [impact('green', { opacity: 0.75 })], hour: 14, view: FROM_ABOVE }),
      traffic(false),
    ],
    question: {
      id: 'heat',
      kind: 'build',
      prompt: say('Where does the city need a park?', 'Var behöver staden en park?'),
      builds: 2,
      impacts: ['green', 'homes'],
      pieces: [
        {
          id: 'small',
          label: say('A small park', 'En liten park'),
          color: '#b5e06b',
          change: { kind: 'park', radiusM: 45 },
        },
        {
          id: 'big',
          label: say('A big park', 'En stor park'),
          color: COLORS.green,
          change: { kind: 'park', radiusM: 80 },
        },
      ],
    },
  },
  {
    id: 'moving-in',
    title: say('Moving in', 'Inflyttning'),
    duration: 55,
    needs: ['homes'],
    text: say(
      'More people want to live here. A new house gives homes, and casts a shadow on its neighbours.',
      'Fler vill bo här. Ett nytt hus ger fler hem, och kastar skugga på grannarna.',
    ),
    notes: say(
      'The three places with most support are built. The phones show what a house would replace. Building on a lawn saves homes, and may cost a park.',
      'De tre platser som har mest stöd byggs. Mobilen visar vad ett hus skulle ersätta. Att bygga på en gräsmatta sparar hem, men kan kosta en park.',
    ),
    cues: picture({ hour: 14.5, view: FROM_ABOVE }),
    question: {
      id: 'moving-in',
      kind: 'build',
      prompt: say('Where should the new homes go?', 'Var ska de nya bostäderna ligga?'),
      builds: 3,
      eye: 1.7,
      impacts: ['homes', 'sun'],
      pieces: [
        {
          id: 'block',
          label: say('A block of flats', 'Ett flerbostadshus'),
          color: COLORS.pink,
          change: { kind: 'building', widthM: 60, depthM: 28, heightM: 28 },
        },
        {
          id: 'tower',
          label: say('A tower', 'Ett höghus'),
          color: COLORS.amber,
          change: { kind: 'building', widthM: 36, depthM: 30, heightM: 80 },
        },
      ],
    },
  },
  {
    id: 'how-tall',
    title: say('Homes or sunlight', 'Hem eller solljus'),
    duration: 40,
    needs: ['homes'],
    text: say(
      'The house that most of you chose follows the middle answer in the room. Every floor gives homes, and takes sun from the ground.',
      'Huset som flest av er valde följer det mittersta svaret i rummet. Varje våning ger hem, och tar sol från marken.',
    ),
    notes: say(
      'The colours show where hours of sun are lost on 21 March. Ask the room to go all the way up, then all the way down, and then to settle. The height at the close stays.',
      'Färgerna visar var soltimmar går förlorade den 21 mars. Be publiken gå hela vägen upp, sedan hela vägen ned, och till sist enas. Höjden när du stänger blir kvar.',
    ),
    cues: picture({
      stack: [impact('sun-change', { opacity: 0.8 })],
      hour: 15,
      view: camera({ span: 0.5, heading: 0, pitch: 35, dome: ON_DOME.slope }),
    }),
    // From the air, since a screen at the house's foot shows neither its top nor its shadow.
    look: {
      at: 'change',
      change: 'moving-in-1',
      heading: 345,
      pitch: 25,
      margin: 2,
      seconds: 8,
      dome: { ...ON_DOME.vista, scale: 0.25 },
    },
    impacts: ['homes', 'sun'],
    question: {
      id: 'how-tall',
      kind: 'scale',
      prompt: say('How tall should it be?', 'Hur högt ska det vara?'),
      min: 10,
      max: 200,
      step: 5,
      unit: 'm',
      impacts: ['homes', 'sun'],
      minLabel: say('More sun', 'Mer sol'),
      maxLabel: say('More homes', 'Fler hem'),
      drives: { target: 'height', change: 'moving-in-1' },
    },
  },
  {
    id: 'surge',
    title: say('The water rises', 'Vattnet stiger'),
    duration: 25,
    needs: ['flood', 'water'],
    text: say(
      'A storm can push the water up by metres. It follows the middle answer in the room.',
      'En storm kan pressa upp vattnet flera meter. Det följer det mittersta svaret i rummet.',
    ),
    notes: say(
      'Ask the room to raise it slowly, and to call out when the first streets get wet. The water reaches only what is connected to the sea, a river or a lake.',
      'Be publiken höja det långsamt, och ropa till när de första gatorna blir blöta. Vattnet når bara det som hänger ihop med havet, en flod eller en sjö.',
    ),
    cues: picture({
      hour: 15.5,
      view: camera({ span: 0.8, heading: 0, pitch: 45, dome: ON_DOME.slope }),
      flood: { levelM: 1 },
    }),
    look: {
      at: 'worst',
      impact: 'flood',
      heading: 0,
      pitch: 45,
      seconds: 8,
      dome: { ...ON_DOME.slope, scale: 0.35 },
    },
    impacts: ['flood'],
    question: {
      id: 'surge',
      kind: 'scale',
      prompt: say('How high can it rise in a storm?', 'Hur högt kan det stiga i en storm?'),
      min: 0,
      max: 4,
      step: 0.25,
      unit: 'm',
      drives: { target: 'level' },
    },
  },
  {
    id: 'sea-wall',
    title: say('Hold back the water', 'Håll vattnet ute'),
    duration: 55,
    needs: ['flood', 'water'],
    text: say(
      'The water is two metres up. A wall helps only if it reaches dry ground, or another wall, at both ends.',
      'Vattnet står två meter högre. En mur hjälper bara om den når torr mark, eller en annan mur, i båda ändar.',
    ),
    notes: say(
      'Each guest draws one wall, and the eight with most support are built. Water finds any gap. If it goes round, reopen the question and let the room try again.',
      'Varje gäst ritar en mur, och de åtta som har mest stöd byggs. Vattnet hittar varje lucka. Om det rinner runt kan du öppna frågan igen och låta publiken försöka en gång till.',
    ),
    cues: picture({ hour: 16, view: FROM_ABOVE, flood: SURGE }),
    look: {
      at: 'worst',
      impact: 'flood',
      heading: 0,
      pitch: 58,
      margin: 1.7,
      seconds: 8,
      dome: { ...ON_DOME.map, scale: 0.35 },
    },
    question: {
      id: 'sea-wall',
      kind: 'build',
      prompt: say('Where would a wall keep most homes dry?', 'Var håller en mur flest hem torra?'),
      builds: 8,
      impacts: ['flood'],
      pieces: [
        {
          id: 'wall',
          label: say('A flood wall', 'En skyddsmur'),
          color: COLORS.amber,
          change: { kind: 'wall', heightM: 3 },
          longestM: 900,
        },
      ],
    },
  },
]
