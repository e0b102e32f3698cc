/** A request as a panel writes it, before its hook adds the `type`. */
export type WithoutType<Request> = Request extends unknown ? Omit<Request, 'type'> : never

export const NOT_SENT = 'That was not sent, because there is no connection to the server.'
