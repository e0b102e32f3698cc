export const TOWN_TITLE = 'Vindemynne'

/** Raise this whenever the default town changes, so that servers import it again. */
export const TOWN_REVISION: number = 14
