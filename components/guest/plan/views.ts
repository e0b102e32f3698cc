// What is loaded after joining. Import nothing but types from this folder, or the first visit grows.
export { BuildAnswer } from './build-answer'
export { BuildResult } from './build-result'
export { FigureList } from './figures'
