/** The finaliser of MurmurHash3. */
export function hash(bits: u32): u32 {
  let x = (bits ^ (bits >>> 16)) * 0x85ebca6b;
  x = (x ^ (x >>> 13)) * 0xc2b2ae35;
  return x ^ (x >>> 16);
}
