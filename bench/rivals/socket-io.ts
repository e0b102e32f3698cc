// Socket.IO as its guide has it: guests in a room, and the host's events broadcast to the room.
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { Server } from 'socket.io'

const http = createServer()
const io = new Server(http, { transports: ['websocket'] })

io.on('connection', (socket) => {
  if (socket.handshake.auth.host) socket.on('m', (message) => io.to('guests').emit('m', message))
  else void socket.join('guests')
})

http.listen({ host: '127.0.0.1', port: 0, backlog: 4096 }, () => {
  console.log(`http://127.0.0.1:${(http.address() as AddressInfo).port}`)
})
