import { camera, FROM_ABOVE, image, layers, RIVER, say, sun } from './cues'

const OVERCAST = { type: 'color', id: 'overcast', color: '#0b1730', opacity: 0.5 }
const RAIN = { type: 'movie', id: 'rain', raster: 'rain', emission: 1, opacity: 0.8 }

const PLACE_NOTES = say(
  'Pins build into a heat map on the city. Afterwards, hand one guest the marker under Guests, and ask them to show their spot and say why.',
  'Nålarna blir en värmekarta på staden. Ge sedan markören till en gäst under Guests, och be hen visa sin plats och berätta varför.',
)

/** The two ways through the middle of the day. Each ends with the room pointing at the map. */
export const PROJECTS = [
  {
    id: 'cloudburst',
    title: say('A cloudburst', 'Ett skyfall'),
    duration: 35,
    text: say(
      'Roofs and asphalt soak up nothing. In a cloudburst, all that water runs to the lowest streets at once.',
      'Tak och asfalt suger inte upp något. Vid ett skyfall rinner allt vatten till de lägsta gatorna på en gång.',
    ),
    notes: say(
      'The showers are made up, but warmer air does hold more water: about 7% more for each degree. One millimetre of rain is a litre on every square metre, so 50 mm is 50 million litres on each square kilometre.',
      'Skurarna är påhittade, men varmare luft rymmer mer vatten: ungefär 7 % mer för varje grad. En millimeter regn är en liter per kvadratmeter, så 50 mm är 50 miljoner liter på varje kvadratkilometer.',
    ),
    legend: {
      title: say('Rain', 'Regn'),
      kind: 'ramp',
      stops: [
        { color: '#2882f0', label: say('Light', 'Lätt') },
        { color: '#32cde1', label: '' },
        { color: '#82e678', label: '' },
        { color: '#ffe15a', label: '' },
        { color: '#ff785a', label: say('Cloudburst', 'Skyfall') },
      ],
      note: say('An illustration, not a forecast.', 'En illustration, inte en prognos.'),
    },
    cues: [layers(OVERCAST, RIVER, RAIN), sun(12), camera({ span: 0.8, heading: -12, pitch: 40 })],
  },
  {
    id: 'rain-park',
    title: say('Room for the rain', 'Plats för regnet'),
    duration: 70,
    next: 'heat',
    text: say(
      'A sunken park is a playground on dry days and a pond on wet ones. Find a place with little green.',
      'En nedsänkt park är en lekplats när det är torrt och en damm när det regnar. Hitta en plats med lite grönska.',
    ),
    notes: PLACE_NOTES,
    cues: [layers(image('parks', { opacity: 0.6 })), sun(13), FROM_ABOVE],
    question: {
      id: 'rain-park',
      kind: 'place',
      prompt: say('Where would you put a rain park?', 'Var skulle du lägga en regnpark?'),
    },
  },
  {
    id: 'walk',
    title: say('The five-minute walk', 'Fem minuters promenad'),
    duration: 35,
    text: say(
      'Most people will walk about five minutes to a stop. The colours show how long it takes from each spot, along real streets.',
      'De flesta går gärna ungefär fem minuter till en hållplats. Färgerna visar hur lång tid det tar från varje plats, längs gatorna.',
    ),
    notes: say(
      'Five minutes is about 400 metres. Look for places that are near a stop as the crow flies, but cut off by water or a railway.',
      'Fem minuter är ungefär 400 meter. Leta efter platser som ligger nära en hållplats fågelvägen, men är avskurna av vatten eller järnväg.',
    ),
    cues: [
      layers(RIVER, image('transit')),
      sun(12),
      camera({ span: 0.8, heading: -12, pitch: 40 }),
    ],
  },
  {
    id: 'new-stop',
    title: say('One more stop', 'En hållplats till'),
    duration: 70,
    text: say(
      'Find a place where many people live and the walk is long.',
      'Hitta en plats där många bor och där det är långt att gå.',
    ),
    notes: PLACE_NOTES,
    cues: [layers(image('transit', { opacity: 0.45 })), sun(13), FROM_ABOVE],
    question: {
      id: 'new-stop',
      kind: 'place',
      prompt: say('Where should the new stop be?', 'Var ska den nya hållplatsen ligga?'),
    },
  },
]
