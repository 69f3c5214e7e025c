import { boxes, boxesAt } from '../boxes.js';
import { fourCC, viewOf } from '../chunks.js';
import { areaOf, type ImageHeader, larger, type Reader, readImageHeader } from '../image-header.js';
import { bitReader, type Bits } from './bits.js';

// A decoder goes by the size in the AV1 data, whatever the boxes around it say.

const SEQUENCE_HEADER = 1;

/** Far more than the tiles of a picture, or the units in one. */
const MAX_STEPS = 50_000;

function skipOperatingPoints(bits: Bits) {
  let delayBits = 0;
  if (bits(1)) {
    bits(64); // Timing
    if (bits(1)) {
      let zeros = 0;
      while (zeros < 32 && !bits(1)) zeros++;
      bits(zeros);
    }
    if (bits(1)) {
      delayBits = bits(5) + 1;
      bits(42); // The rest of the decoder model
    }
  }
  const hasDisplayDelay = bits(1);
  for (let left = bits(5) + 1; left--;) {
    bits(12); // The layers
    if (bits(5) > 7) bits(1); // The level and its tier
    if (delayBits && bits(1)) bits(2 * delayBits + 1);
    if (hasDisplayDelay && bits(1)) bits(4);
  }
}

function sequenceHeader(bits: Bits): ImageHeader {
  const isReduced = bits(5) & 1;
  if (isReduced) bits(5);
  else skipOperatingPoints(bits);
  const [widthBits, heightBits] = [bits(4) + 1, bits(4) + 1];
  return { width: bits(widthBits) + 1, height: bits(heightBits) + 1 };
}

/** The size that each unit of AV1 data gives, which is none for most. */
function* sizesIn(data: Uint8Array): Generator<ImageHeader> {
  for (let at = 0; at < data.length;) {
    const header = data[at]!;
    at += header & 4 ? 2 : 1;
    let length = header & 2 ? 0 : Infinity;
    for (let scale = 1, more = header & 2; more && scale < 2 ** 56; scale *= 128) {
      length += (data[at]! & 127) * scale;
      more = data[at++]! & 128;
    }
    const isHeader = header >> 3 === SEQUENCE_HEADER;
    yield isHeader ? sequenceHeader(bitReader(data.subarray(at), 'highest')) : {};
    at += length;
  }
}

/** The data of each AV1 item: the picture, its tiles and its alpha plane. */
function* items(file: Uint8Array): Generator<Uint8Array> {
  for (const meta of boxes(file, 'meta').map((box) => box.subarray(4))) {
    const others = boxes(meta, 'iinf')
      .flatMap((list) => boxes(list.subarray(list[0] ? 8 : 6), 'infe'))
      .filter((entry) => entry[0] === 2 && /^(Exif|mime|grid|tmap)$/.test(fourCC(entry, 8)));
    const otherIds = new Set(others.map((entry) => viewOf(entry).getUint16(4)));
    const [inline = file] = boxes(meta, 'idat');
    for (const locations of boxes(meta, 'iloc')) {
      const bits = bitReader(locations, 'highest');
      const version = bits(32) >>> 24;
      const [offset, length, base, index] = [bits(4) * 8, bits(4) * 8, bits(4) * 8, bits(4) * 8];
      const idBits = version < 2 ? 16 : 32;
      for (let left = bits(idBits); left--;) {
        const id = bits(idBits);
        const source = version && bits(16) & 15 ? inline : file;
        bits(16); // The data reference
        const start = bits(base);
        for (let extents = bits(16); extents--;) {
          if (version) bits(index);
          const at = start + bits(offset);
          const data = source.subarray(at, at + (bits(length) || Infinity));
          yield otherIds.has(id) ? data.subarray(0, 0) : data;
        }
      }
    }
  }
}

/** The first frame of each of an animation's tracks. */
function* firstFrames(file: Uint8Array): Generator<Uint8Array> {
  for (const table of boxesAt(file, 'moov', 'trak', 'mdia', 'minf', 'stbl')) {
    const [sizes, short, long] = ['stsz', 'stco', 'co64'].map((type) => boxes(table, type)[0]);
    if (!sizes || !boxes(table, 'stsd').some((box) => fourCC(box, 12) === 'av01')) continue;
    const at = short ? viewOf(short).getUint32(8) : viewOf(long!).getUint32(12);
    yield file.subarray(at, at + (viewOf(sizes).getUint32(4) || viewOf(sizes).getUint32(12)));
  }
}

export const avif: Reader = (_, bytes) => {
  let size = readImageHeader(bytes, 'image/avif');
  // Items can share their bytes, so a small file could otherwise take many steps.
  let steps = Math.min(MAX_STEPS, bytes.length);
  for (const source of [items(bytes), firstFrames(bytes)]) {
    for (const data of source) {
      if (--steps < 0) return { width: 0 };
      for (const coded of sizesIn(data)) {
        if (--steps < 0) return { width: 0 };
        // Encoders pad a picture, and the boxes crop it.
        const isPadding = areaOf(coded) <= 128 * 128;
        if (!isPadding) size = { ...size, ...larger(size, coded) };
      }
    }
  }
  return size;
};
