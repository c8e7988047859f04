const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

const ZERO = 48;
const POINT = 46;
const MINUS = 45;

/** The rounding error of `product = a * b`, exactly (Dekker, 1971). */
function productError(a: number, b: number, product: number): number {
  const splitA = 134217729 * a;
  const highA = splitA - (splitA - a);
  const splitB = 134217729 * b;
  const highB = splitB - (splitB - b);
  return highA * highB - product + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** (head × 10^tailDigits + tail) / divisor, in twice the usual precision; NaN when even that cannot settle the rounding. */
function longQuotient(head: number, tail: number, tailDigits: number, divisor: number): number {
  const shift = POWERS_OF_TEN[tailDigits]!;
  const high = head * shift;
  const low = productError(head, shift, high) + tail;
  const quotient = high / divisor;
  const back = quotient * divisor;
  const correction = (high - back - productError(quotient, divisor, back) + low) / divisor;
  const result = quotient + correction * (1 + 1e-9);
  return result === quotient + correction * (1 - 1e-9) ? result : NaN;
}

function viaString(bytes: Buffer, start: number, end: number): number {
  const text = bytes.toString('latin1', start, end);
  const value = text.length < 400 && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The same double as `Number` gives, mostly without making a string. NaN for anything but a finite decimal. */
export function parseDecimal(bytes: Buffer, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let point = -1;
  for (let i = first; i < end; i++) {
    const digit = bytes[i]! - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (head < 1e14) head = head * 10 + digit;
      else {
        tail = tail * 10 + digit;
        tailDigits++;
      }
    } else if (digit === POINT - ZERO && point < 0) point = i;
    else return viaString(bytes, start, end);
  }
  const decimals = point < 0 ? 0 : end - point - 1;
  if (decimals > 22 || tailDigits > 6 || end - first === (point < 0 ? 0 : 1)) return viaString(bytes, start, end);
  // Two exact doubles divide with correct rounding.
  const value =
    tailDigits === 0 ? head / POWERS_OF_TEN[decimals]! : longQuotient(head, tail, tailDigits, POWERS_OF_TEN[decimals]!);
  if (Number.isNaN(value)) return viaString(bytes, start, end);
  return first > start ? -value : value;
}
