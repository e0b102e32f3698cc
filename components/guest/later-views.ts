// All that has a map or a figure. It loads after joining, so the rest must reach it by way of later.tsx.
export { SteeringPad } from './between/steering-pad'
export { PlaceAnswer, PlaceResult } from './map/place-views'
export { BuildAnswer } from './plan/build-answer'
export { BuildResult } from './plan/build-result'
export { FigureList } from './plan/figures'
