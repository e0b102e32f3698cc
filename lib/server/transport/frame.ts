// Frames from a server are not masked (RFC 6455, 5.2), so the same bytes suit every socket.

const FINAL = 0x80
const TEXT = 0x1
const PONG = 0xa
const LONGEST_SHORT = 125
const LENGTH_IN_16_BITS = 126
const LENGTH_IN_64_BITS = 127

export function textFrame(text: string): Buffer {
  const length = Buffer.byteLength(text)
  const frame = emptyFrame(TEXT, length)
  frame.write(text, frame.length - length)
  return frame
}

export function pongFrame(payload: Buffer): Buffer {
  const frame = emptyFrame(PONG, payload.length)
  payload.copy(frame, frame.length - payload.length)
  return frame
}

function emptyFrame(opcode: number, length: number): Buffer {
  const lengthBytes = length <= LONGEST_SHORT ? 0 : length <= 0xffff ? 2 : 8
  const frame = Buffer.allocUnsafe(2 + lengthBytes + length)
  frame[0] = FINAL | opcode
  if (lengthBytes === 0) {
    frame[1] = length
  } else if (lengthBytes === 2) {
    frame[1] = LENGTH_IN_16_BITS
    frame.writeUInt16BE(length, 2)
  } else {
    frame[1] = LENGTH_IN_64_BITS
    frame.writeBigUInt64BE(BigInt(length), 2)
  }
  return frame
}
